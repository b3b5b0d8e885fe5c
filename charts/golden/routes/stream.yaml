static_resources:
  listeners:
    gateway:
      filter_chains:
        '0':
          filters:
            envoy.filters.network.http_connection_manager:
              typed_config:
                route_config:
                  virtual_hosts:
                    gateway:
                      routes:
                        scores:
                          match:
                            headers: REMOVED
                          route:
                            timeout: 0s
                            retry_policy:
                              retry_on: connect-failure,reset-before-request
                              per_try_timeout: 30s
                            upgrade_configs:
                              - upgrade_type: websocket
                            priority: HIGH
                            idle_timeout: 3600s
                            max_stream_duration:
                              max_stream_duration: 3600s
                          typed_per_filter_config:
                            envoy.filters.http.filter_chain:
                              filter_chain:
                                filters:
                                  envoy.filters.http.body_size_limit: REMOVED
                                  techcup.stream:
                                    name: techcup.stream
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.filters.http.lua.v3.Lua
                                      default_source_code:
                                        inline_string: |
                                          local MARK = "techcup"
                                          local ORIGINS = " http://localhost:5173 http://localhost:3000 "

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
                                      clear_route_cache: false
                            envoy.filters.http.lua:
                              '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                              disabled: true
                            envoy.filters.http.ext_authz:
                              '@type': type.googleapis.com/envoy.extensions.filters.http.ext_authz.v3.ExtAuthzPerRoute
                              check_settings:
                                http_service:
                                  server_uri:
                                    uri: http://ext-authz
                                    cluster: ext_authz
                                    timeout: 0.9s
                                  path_override: /
                                  retry_policy:
                                    retry_on: 5xx
                                    num_retries: 2
                                    retry_back_off:
                                      base_interval: 0.005s
                                      max_interval: 0.45s
                                    retry_host_predicate:
                                      - name: envoy.retry_host_predicates.previous_hosts
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                    host_selection_retry_max_attempts: 50
                                  authorization_response:
                                    allowed_upstream_headers:
                                      patterns:
                                        - exact: x-user-id
                                        - exact: x-user-role
                                        - exact: x-user-email
                                        - exact: x-envoy-upstream-stream-duration-ms
                                    allowed_client_headers:
                                      patterns:
                                        - exact: www-authenticate
                                  authorization_request:
                                    headers_to_add:
                                      - key: authorization
                                        value: '%DYNAMIC_METADATA(techcup:authorization)%'
                                      - key: x-techcup-stream
                                        value: 'true'
                            techcup.unless_websocket:
                              '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                              filter_chain:
                                filters:
                                  - name: envoy.filters.http.body_size_limit
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                      max_request_bytes: 16777216
                          response_headers_to_add:
                            - header:
                                key: x-accel-buffering
                                value: 'no'
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                        scores (2): REMOVED
