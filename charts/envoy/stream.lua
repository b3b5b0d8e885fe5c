-- Runs on a route with `stream`, before the token is checked. A browser can set no header on a WebSocket, and applies
-- no CORS to one. MARK and ORIGINS, which has a space around each, are defined above this text, by route-filters.ts.

local PROTOCOLS = "sec-websocket-protocol"

local function is_trusted(origin, headers)
  local own = "://" .. headers:get(":authority")
  if origin == "https" .. own or origin == headers:get("x-forwarded-proto") .. own then return true end
  return not origin:find(" ") and ORIGINS:find(" " .. origin .. " ", 1, true)
end

local function take_bearer_protocol(headers)
  local bearer, others = nil, {}
  for protocol in (headers:get(PROTOCOLS) or ""):gmatch("[^,%s]+") do
    if protocol:lower():find("^bearer%.") then bearer = protocol else others[#others + 1] = protocol end
  end
  if #others > 0 then headers:replace(PROTOCOLS, table.concat(others, ", ")) else headers:remove(PROTOCOLS) end
  return bearer
end

function envoy_on_request(handle)
  local headers, metadata = handle:headers(), handle:streamInfo():dynamicMetadata()
  local origin = headers:get("origin")
  if origin and headers:get("upgrade") and not is_trusted(origin, headers) then
    handle:respond({ [":status"] = "403" }, "")
  end

  local bearer = take_bearer_protocol(headers)
  if bearer then metadata:set(MARK, "protocol", bearer) end
  -- The header wins, because the upstream gets it. The subprotocol's token goes to ext-authz alone.
  local authorization = headers:get("authorization") or bearer and "Bearer " .. bearer:sub(#"bearer." + 1)
  if authorization then metadata:set(MARK, "authorization", authorization) end

  -- Spring sends an event stream's headers only with its first event.
  if (headers:get("accept") or ""):find("text/event-stream", 1, true) then
    headers:replace("x-envoy-upstream-rq-per-try-timeout-ms", "0")
  end
end

function envoy_on_response(handle)
  local headers = handle:headers()
  if headers:get(":status") ~= "101" or headers:get(PROTOCOLS) then return end
  -- A browser hangs up unless the answer names one of the subprotocols that it offered.
  local bearer = (handle:streamInfo():dynamicMetadata():get(MARK) or {}).protocol
  if bearer then headers:add(PROTOCOLS, bearer) end
end
