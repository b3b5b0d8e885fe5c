-- Lets one Envoy worker skip ext-authz for a token that it has allowed before. ext-authz still decides: the memory
-- holds only its allows, and is used only under its lease. Any error here leaves the request to ext-authz.
-- LEASE_MS, GAP_MS, GENERATION_SIZE, MARK and the header names are defined above this text, by authorization.ts.

local RENEW_AFTER_MS = 200 -- early, so that a busy worker never loses its lease
local RENEW_EVERY_MS = 50 -- one request at a time goes to renew it
local GENERATION_MS = 30000 -- so that the memory follows the tokens in use, not all that were ever seen

local young, old, young_count, young_since -- two generations: whole Authorization header -> decision
local people -- user id -> what that user's decisions share; weak, so it shrinks with them
local revoked = {} -- the users that the last memo named
local leased_at, renewing_at, keys_mark = 0, 0, nil

local function forget_everything()
  young, old, young_count, young_since = {}, {}, 0, nil
  people = setmetatable({}, { __mode = "v" })
end
forget_everything()

local function renew(asked_at, revoked_ids)
  revoked = {}
  for id in revoked_ids:gmatch("[^,]+") do
    revoked[id] = true
    local person = people[id]
    if person then person.forgotten, people[id] = true, nil end
  end
  leased_at = asked_at
end

local function keep(authorization, decision, now)
  young_since = young_since or now
  if young_count >= GENERATION_SIZE or now - young_since >= GENERATION_MS then
    young, old, young_count, young_since = {}, young, 0, now
  end
  if not young[authorization] then young_count = young_count + 1 end
  young[authorization] = decision
end

local function person_with(id)
  local person = people[id] or { id = id, forgotten = false }
  people[id] = person
  return person
end

function envoy_on_request(handle)
  local now = handle:timestamp()
  local age = now - leased_at
  if age < 0 or age >= LEASE_MS then return end

  local headers = handle:headers()
  local authorization = headers:get("authorization")
  local decision = young[authorization] or old[authorization]
  if not decision or decision.person.forgotten or now >= decision.expires_at then return end
  if age >= RENEW_AFTER_MS and now - renewing_at >= RENEW_EVERY_MS then
    -- An allow brings the decision back. After a refusal it must not come back.
    renewing_at, decision.expires_at = now, 0
    return
  end

  if not young[authorization] then keep(authorization, decision, now) end
  headers:add(USER_ID, decision.person.id)
  headers:add(USER_ROLE, decision.role)
  headers:add(USER_EMAIL, decision.email)
  handle:streamInfo():dynamicMetadata():set(MARK, "remembered", true)
end

function envoy_on_response(handle)
  local answer = handle:streamInfo():dynamicMetadata():get("envoy.filters.http.ext_authz")
  local memo = answer and answer[MEMO]
  if not memo then return end
  local asked_at, mark, revoked_ids, valid_for, id, role, email, authorization =
    memo:match("^(%d+)\t(%x+)\t([^\t]*)\t(%d+)\t([^\t]+)\t([^\t]+)\t([^\t]+)\t([^\t]+)$")
  if not asked_at then return end

  -- The memo has waited for the upstream's response, and may be too old by now.
  local now = handle:timestamp()
  asked_at = tonumber(asked_at)
  if now < asked_at or now - asked_at >= LEASE_MS then return end

  local lapsed = mark ~= keys_mark or now < leased_at or now - leased_at > GAP_MS
  if lapsed then
    forget_everything()
    keys_mark, renewing_at = mark, 0
  end
  if lapsed or asked_at - leased_at >= RENEW_EVERY_MS then renew(asked_at, revoked_ids) end
  if revoked[id] then return end
  local expires_at = asked_at + tonumber(valid_for)
  keep(authorization, { person = person_with(id), role = role, email = email, expires_at = expires_at }, now)
end
