-- Lets one Envoy worker skip ext-authz for a token that it has allowed before, on the terms of common/lease.ts.
-- This script refuses nothing: whatever it does not remember, and any error here, leaves the request to ext-authz.
-- The names in capitals are defined above this text, by authorization.ts.

local decisions = {} -- by the whole Authorization header
local seen, seen_count = {}, 0 -- by the header's last characters
local missed, is_missed = {}, {} -- those to ask about with the next lease
local last_asked_at, leased_at, keys_mark = 0, 0, nil

-- The clock can be set back.
local function is_within(ms, since, now)
  return now >= since and now - since < ms
end

-- A token that comes only once is not worth remembering, and most junk does. A mistake here costs only a question.
local function was_seen(authorization)
  local tail = authorization:sub(-12)
  if seen[tail] then return true end
  if seen_count == CAPACITY then seen, seen_count = {}, 0 end
  seen[tail], seen_count = true, seen_count + 1
end

local function note_miss(authorization)
  if #missed >= TOKENS_AT_ONCE or is_missed[authorization] or #authorization > LONGEST_TOKEN then return end
  if was_seen(authorization) then missed[#missed + 1], is_missed[authorization] = authorization, true end
end

local function learn(lines, asked_at)
  for authorization, valid_for, id, role, email in lines:gmatch("([^\t]+)\t(%d+)\t(%d+)\t([^\t]+)\t([^\n]+)\n") do
    local expires_at = asked_at + tonumber(valid_for)
    decisions[authorization] = { id = id, role = role, email = email, expires_at = expires_at, used_at = asked_at }
  end
end

-- Past the capacity the table's order decides who goes, so nobody can hold the memory against newcomers.
local function forget(revoked_ids, now)
  local revoked = {}
  for id in revoked_ids:gmatch("%d+") do revoked[id] = true end
  local kept = 0
  for authorization, decision in pairs(decisions) do
    if revoked[decision.id] or now - decision.used_at > UNUSED_MS or kept == CAPACITY then
      decisions[authorization] = nil
    else
      kept = kept + 1
    end
  end
end

local function renew_lease(handle, asked_at)
  local request = { [":method"] = "POST", [":authority"] = "ext-authz", [":path"] = LEASE_PATH }
  local question = table.concat(missed, "\n")
  last_asked_at, missed, is_missed = asked_at, {}, {}
  local response, answer = handle:httpCall(EXT_AUTHZ, request, question, TIMEOUT_MS)
  local mark, revoked_ids, lines = (answer or ""):match("^(%x+)\t([%d,]*)\n(.*)")
  if response[":status"] ~= "200" or not mark then return end

  local now = handle:timestamp()
  if mark ~= keys_mark or not is_within(GAP_MS, leased_at, now) then
    decisions = {}
  elseif asked_at < leased_at then
    return -- another request has brought a later lease meanwhile
  end
  learn(lines, asked_at)
  forget(revoked_ids, now)
  leased_at, keys_mark = asked_at, mark
end

-- A client that hangs up cancels its question. A remembered token may ask again sooner, so junk cannot take every turn.
local function is_due(authorization, now)
  if is_within(RENEW_MS, leased_at, now) then return false end
  return not is_within(decisions[authorization] and RETRY_MS or RENEW_MS, last_asked_at, now)
end

function envoy_on_request(handle)
  local headers = handle:headers()
  local authorization = headers:get("authorization")
  if not authorization then return end
  local now = handle:timestamp()
  if is_due(authorization, now) then
    renew_lease(handle, now)
    now, headers = handle:timestamp(), handle:headers()
  end

  local decision = decisions[authorization]
  if not decision then return note_miss(authorization) end
  if now >= decision.expires_at or not is_within(LEASE_MS, leased_at, now) then return end

  decision.used_at = now
  headers:add(USER_ID, decision.id)
  headers:add(USER_ROLE, decision.role)
  headers:add(USER_EMAIL, decision.email)
  handle:streamInfo():dynamicMetadata():set(MARK, "remembered", true)
end
