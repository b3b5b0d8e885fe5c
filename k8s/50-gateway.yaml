# 50-gateway.yaml is written by `techcup synth`. Edit routes.ts or settings.ts instead.
apiVersion: v1
kind: ConfigMap
metadata:
  labels:
    app.kubernetes.io/name: gateway
    app.kubernetes.io/part-of: techcup-gateway
  name: gateway-config-bb20febffa
  namespace: techcup
data:
  envoy.yaml: |
    node:
      id: gateway
      cluster: techcup
    admin:
      address:
        socket_address:
          address: 127.0.0.1
          port_value: 9901
      ignore_global_conn_limit: true
    static_resources:
      secrets:
        - name: internal_secret
          generic_secret:
            secret:
              environment_variable: INTERNAL_SECRET
      listeners:
        - name: gateway
          address:
            socket_address:
              address: 0.0.0.0
              port_value: 8080
          enable_reuse_port: false
          connection_balance_config:
            exact_balance: {}
          per_connection_buffer_limit_bytes: 65536
          filter_chains:
            - filters:
                - name: envoy.filters.network.http_connection_manager
                  typed_config:
                    '@type': type.googleapis.com/envoy.extensions.filters.network.http_connection_manager.v3.HttpConnectionManager
                    stat_prefix: gateway
                    route_config:
                      name: gateway
                      validate_clusters: false
                      virtual_hosts:
                        - name: gateway
                          domains:
                            - '*'
                          response_headers_to_add:
                            - header:
                                key: vary
                                value: Origin
                          typed_per_filter_config:
                            envoy.filters.http.cors:
                              '@type': type.googleapis.com/envoy.extensions.filters.http.cors.v3.CorsPolicy
                              allow_origin_string_match:
                                - exact: http://localhost:5173
                                - exact: http://localhost:3000
                              allow_credentials: true
                              allow_methods: GET, POST, PUT, PATCH, DELETE
                              allow_headers: Authorization, Content-Type, Accept, Accept-Language, X-Requested-With, Last-Event-ID, Cache-Control, Pragma, Expires, If-Match, If-None-Match, If-Modified-Since, If-Unmodified-Since, If-Range, Range, traceparent, tracestate, baggage, X-User-Id, X-User-Role, X-User-Email, X-Request-Id
                              expose_headers: X-Request-Id, Retry-After, Content-Disposition, Location, ETag, Age, Date, Vary, Accept-Ranges, Content-Range, Server-Timing
                              max_age: '3600'
                              forward_not_matching_preflights: false
                          routes:
                            - name: invalid_path
                              match:
                                safe_regex:
                                  regex: //|.*(;|%2[fF]|%5[cC]).*
                              route:
                                cluster: answered_locally
                                upgrade_configs:
                                  - upgrade_type: websocket
                              metadata:
                                filter_metadata:
                                  techcup:
                                    reply: invalid_path
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                            - name: gateway-health
                              match:
                                path: /actuator/health
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /actuator/health
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: answered_locally
                              metadata:
                                filter_metadata:
                                  techcup:
                                    reply: answer
                                    body: '{"status":"UP"}'
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                            - name: gateway-info
                              match:
                                path: /actuator/info
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /actuator/info
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: answered_locally
                              metadata:
                                filter_metadata:
                                  techcup:
                                    reply: answer
                                    body: '{"version":"1.1.0","routesHash":"8afbf35f6139"}'
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                            - name: swagger-config
                              match:
                                path: /v3/api-docs/swagger-config
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /v3/api-docs/swagger-config
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: answered_locally
                              metadata:
                                filter_metadata:
                                  techcup:
                                    reply: answer
                                    body: '{"urls":[{"name":"identity","url":"/api/identity/v3/api-docs"},{"name":"users","url":"/api/users/v3/api-docs"},{"name":"teams","url":"/api/teams/v3/api-docs"},{"name":"tournaments","url":"/api/tournaments/v3/api-docs"},{"name":"competition","url":"/api/competition/v3/api-docs"}]}'
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                            - name: swagger-ui
                              stat_prefix: swagger-ui
                              match:
                                safe_regex:
                                  regex: /swagger-ui\.html|/api/identity/swagger-ui\.html|/api/identity/swagger-ui(/.*)?
                                headers:
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity-api-docs
                              stat_prefix: identity-api-docs
                              match:
                                path: /api/identity/v3/api-docs
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/identity/v3/api-docs
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: users-api-docs
                              stat_prefix: users-api-docs
                              match:
                                path: /api/users/v3/api-docs
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/users/v3/api-docs
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: users
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: teams-api-docs
                              stat_prefix: teams-api-docs
                              match:
                                path: /api/teams/v3/api-docs
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/teams/v3/api-docs
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: teams
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: tournaments-api-docs
                              stat_prefix: tournaments-api-docs
                              match:
                                path: /api/tournaments/v3/api-docs
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/tournaments/v3/api-docs
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: tournaments
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: competition-api-docs
                              stat_prefix: competition-api-docs
                              match:
                                path: /api/competition/v3/api-docs
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/competition/v3/api-docs
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: competition
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: identity_keys
                              stat_prefix: identity_keys
                              match:
                                path: /.well-known/jwks.json
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /.well-known/jwks.json
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity_console
                              stat_prefix: identity_console
                              match:
                                path_separated_prefix: /identity/admin
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: GET
                              route:
                                cluster: identity
                                timeout: 900s
                                idle_timeout: 901s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity_pages
                              stat_prefix: identity_pages
                              match:
                                path_separated_prefix: /identity
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /identity
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity_pages
                              stat_prefix: identity_pages
                              match:
                                path_separated_prefix: /identity
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /identity
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD|POST
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity_post_api_identity
                              stat_prefix: identity_post_api_identity
                              match:
                                safe_regex:
                                  regex: /api/identity/password/forgot|/api/identity/password/reset|/api/identity/invitations/accept
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: POST
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity_post_api_auth
                              stat_prefix: identity_post_api_auth
                              match:
                                safe_regex:
                                  regex: /api/auth/password/forgot|/api/auth/password/reset|/api/auth/invitations/accept
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: POST
                              route:
                                cluster: identity
                                regex_rewrite:
                                  pattern:
                                    regex: ^(?:/[^/]*){2}
                                  substitution: /api/identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity-public
                              stat_prefix: identity-public
                              match:
                                safe_regex:
                                  regex: /api/identity/login|/api/identity/register|/api/identity/refresh
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: POST
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity-protected
                              stat_prefix: identity-protected
                              match:
                                path_separated_prefix: /api/identity
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/identity
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: identity-protected
                              stat_prefix: identity-protected
                              match:
                                path_separated_prefix: /api/identity
                              route:
                                cluster: identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: users-register
                              stat_prefix: users-register
                              match:
                                path: /api/users/register
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: POST
                              route:
                                cluster: users
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: users-service
                              stat_prefix: users-service
                              match:
                                path_separated_prefix: /api/users
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/users
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: users
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: users-service
                              stat_prefix: users-service
                              match:
                                path_separated_prefix: /api/users
                              route:
                                cluster: users
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: teams-service
                              stat_prefix: teams-service
                              match:
                                path_separated_prefix: /api/teams
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/teams
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: teams
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: teams-service
                              stat_prefix: teams-service
                              match:
                                path_separated_prefix: /api/teams
                              route:
                                cluster: teams
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: tournaments-service
                              stat_prefix: tournaments-service
                              match:
                                path_separated_prefix: /api/tournaments
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/tournaments
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: tournaments
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: tournaments-service
                              stat_prefix: tournaments-service
                              match:
                                path_separated_prefix: /api/tournaments
                              route:
                                cluster: tournaments
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: competition-service
                              stat_prefix: competition-service
                              match:
                                path_separated_prefix: /api/competition
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/competition
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: competition
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: competition-service
                              stat_prefix: competition-service
                              match:
                                path_separated_prefix: /api/competition
                              route:
                                cluster: competition
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: auth-public
                              stat_prefix: auth-public
                              match:
                                safe_regex:
                                  regex: /api/auth/login|/api/auth/register|/api/auth/refresh
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: POST
                              route:
                                cluster: identity
                                regex_rewrite:
                                  pattern:
                                    regex: ^(?:/[^/]*){2}
                                  substitution: /api/identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: auth-protected
                              stat_prefix: auth-protected
                              match:
                                path_separated_prefix: /api/auth
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/auth
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: identity
                                regex_rewrite:
                                  pattern:
                                    regex: ^(?:/[^/]*){2}
                                  substitution: /api/identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: auth-protected
                              stat_prefix: auth-protected
                              match:
                                path_separated_prefix: /api/auth
                              route:
                                cluster: identity
                                regex_rewrite:
                                  pattern:
                                    regex: ^(?:/[^/]*){2}
                                  substitution: /api/identity
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_add:
                                - header:
                                    key: x-techcup-client-address
                                    value: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                                  append_action: OVERWRITE_IF_EXISTS_OR_ADD
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16384
                                      - name: envoy.filters.http.buffer
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.buffer.v3.Buffer
                                          max_request_bytes: 65536
                            - name: athletic-profiles
                              stat_prefix: athletic-profiles
                              match:
                                path_separated_prefix: /api/athletic-profiles
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/athletic-profiles
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: users
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: athletic-profiles
                              stat_prefix: athletic-profiles
                              match:
                                path_separated_prefix: /api/athletic-profiles
                              route:
                                cluster: users
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: stats
                              stat_prefix: stats
                              match:
                                path_separated_prefix: /api/stats
                                headers:
                                  - name: ':path'
                                    string_match:
                                      prefix: /api/stats
                                  - name: ':method'
                                    string_match:
                                      safe_regex:
                                        regex: GET|HEAD
                              route:
                                cluster: tournaments
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: stats
                              stat_prefix: stats
                              match:
                                path_separated_prefix: /api/stats
                              route:
                                cluster: tournaments
                                timeout: 30s
                                retry_policy:
                                  retry_on: connect-failure,reset-before-request
                                  num_retries: 2
                                  retry_host_predicate:
                                    - name: envoy.retry_host_predicates.previous_hosts
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                                  host_selection_retry_max_attempts: 50
                              request_headers_to_remove:
                                - cookie
                                - origin
                              typed_per_filter_config:
                                envoy.filters.http.filter_chain:
                                  '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfigPerRoute
                                  filter_chain:
                                    filters:
                                      - name: envoy.filters.http.body_size_limit
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.extensions.filters.http.body_size_limit.v3.BodySizeLimit
                                          max_request_bytes: 16777216
                            - name: not_found
                              match:
                                prefix: /
                              route:
                                cluster: answered_locally
                                upgrade_configs:
                                  - upgrade_type: websocket
                              metadata:
                                filter_metadata:
                                  techcup:
                                    reply: not_found
                              typed_per_filter_config:
                                envoy.filters.http.lua:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                                envoy.filters.http.ext_authz:
                                  '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                                  disabled: true
                    use_remote_address: true
                    xff_num_trusted_hops: 1
                    always_set_request_id_in_response: true
                    early_header_mutation_extensions:
                      - name: envoy.http.early_header_mutation.header_mutation
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.http.early_header_mutation.header_mutation.v3.HeaderMutation
                          mutations:
                            - remove_on_match:
                                key_matcher:
                                  prefix: x-user-
                            - remove_on_match:
                                key_matcher:
                                  prefix: x-techcup-
                            - remove_on_match:
                                key_matcher:
                                  prefix: x-internal-secret
                            - remove: forwarded
                            - remove: x-forwarded-port
                            - remove: x-forwarded-prefix
                            - remove: x-forwarded-ssl
                            - remove: x-real-ip
                            - append:
                                header:
                                  key: x-forwarded-host
                                  value: '%REQ(:AUTHORITY)%'
                                append_action: OVERWRITE_IF_EXISTS_OR_ADD
                            - append:
                                header:
                                  key: x-forwarded-for
                                  value: '%CEL(request.headers[''x-forwarded-for''].contains('':'') && (request.headers[''x-forwarded-for''].contains(''.'') || request.headers[''x-forwarded-for''].contains(''['')) ? re.extract(request.headers[''x-forwarded-for''], r''^(.*, *)?(?:([0-9.]+):\d+|\[([^\],]+)\](?::\d+)?)( *(?:,[^,]*){0})$'', r''\1\2\3\4'') : '''')%'
                                append_action: OVERWRITE_IF_EXISTS_OR_ADD
                    normalize_path: true
                    merge_slashes: true
                    path_with_escaped_slashes_action: KEEP_UNCHANGED
                    max_request_headers_kb: 32
                    request_headers_timeout: 10s
                    request_timeout: 300s
                    stream_idle_timeout: 60s
                    common_http_protocol_options:
                      idle_timeout: 620s
                      max_headers_count: 100
                      headers_with_underscores_action: DROP_HEADER
                    http_protocol_options:
                      accept_http_10: true
                      default_host_for_http_10: gateway
                      ignore_http_11_upgrade:
                        - safe_regex:
                            regex: (?i).{0,8}|.{10,}|.{0}[^w].*|.{1}[^e].*|.{2}[^b].*|.{3}[^s].*|.{4}[^o].*|.{5}[^c].*|.{6}[^k].*|.{7}[^e].*|.{8}[^t].*
                    http2_protocol_options:
                      max_concurrent_streams: 100
                      initial_stream_window_size: 65536
                    local_reply_config:
                      body_format:
                        text_format_source:
                          inline_string: '%LOCAL_REPLY_BODY%'
                        content_type: application/json
                      mappers:
                        - filter:
                            and_filter:
                              filters:
                                - response_flag_filter:
                                    flags:
                                      - UAEX
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 401
                                        runtime_key: techcup.status_401
                        - filter:
                            and_filter:
                              filters:
                                - response_flag_filter:
                                    flags:
                                      - NC
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: xds.route_metadata.filter_metadata['techcup']['reply'] == 'answer'
                          status_code: 200
                          body_format_override:
                            text_format_source:
                              inline_string: '%METADATA(ROUTE:techcup:body)%'
                            content_type: application/json
                        - filter:
                            and_filter:
                              filters:
                                - and_filter:
                                    filters:
                                      - response_flag_filter:
                                          flags:
                                            - NC
                                      - extension_filter:
                                          name: envoy.access_loggers.extension_filters.cel
                                          typed_config:
                                            '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                            expression: xds.route_metadata.filter_metadata['techcup']['reply'] == 'not_found'
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 404
                          body:
                            inline_string: '{"error":"No se encontró nada en esta dirección.","code":"not_found","status":404}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - response_flag_filter:
                                    flags:
                                      - NC
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: xds.route_metadata.filter_metadata['techcup']['reply'] == 'not_found'
                          status_code: 404
                          body:
                            inline_string: '{"error":"Nothing was found at this address.","code":"not_found","status":404}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - and_filter:
                                    filters:
                                      - response_flag_filter:
                                          flags:
                                            - NC
                                      - extension_filter:
                                          name: envoy.access_loggers.extension_filters.cel
                                          typed_config:
                                            '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                            expression: xds.route_metadata.filter_metadata['techcup']['reply'] == 'invalid_path'
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 400
                          body:
                            inline_string: '{"error":"La ruta no está permitida.","code":"invalid_path","status":400}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - response_flag_filter:
                                    flags:
                                      - NC
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: xds.route_metadata.filter_metadata['techcup']['reply'] == 'invalid_path'
                          status_code: 400
                          body:
                            inline_string: '{"error":"The path is not allowed.","code":"invalid_path","status":400}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - and_filter:
                                    filters:
                                      - response_flag_filter:
                                          flags:
                                            - NC
                                      - extension_filter:
                                          name: envoy.access_loggers.extension_filters.cel
                                          typed_config:
                                            '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                            expression: xds.route_metadata.filter_metadata['techcup']['reply'] == 'forbidden'
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 403
                          body:
                            inline_string: '{"error":"No tienes permiso para hacer esto.","code":"forbidden","status":403}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - response_flag_filter:
                                    flags:
                                      - NC
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: xds.route_metadata.filter_metadata['techcup']['reply'] == 'forbidden'
                          status_code: 403
                          body:
                            inline_string: '{"error":"You are not allowed to do this.","code":"forbidden","status":403}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - and_filter:
                                    filters:
                                      - status_code_filter:
                                          comparison:
                                            op: EQ
                                            value:
                                              default_value: 500
                                              runtime_key: techcup.status_500
                                      - extension_filter:
                                          name: envoy.access_loggers.extension_filters.cel
                                          typed_config:
                                            '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                            expression: response.code_details.contains('ext_authz_invalid')
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 431
                          body:
                            inline_string: '{"error":"Los encabezados de la solicitud son demasiado grandes.","code":"headers_too_large","status":431}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 500
                                        runtime_key: techcup.status_500
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: response.code_details.contains('ext_authz_invalid')
                          status_code: 431
                          body:
                            inline_string: '{"error":"The request headers are too large.","code":"headers_too_large","status":431}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - response_flag_filter:
                                    flags:
                                      - UAEX
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 503
                          body:
                            inline_string: '{"error":"No se puede comprobar tu sesión ahora. Inténtalo en un momento.","code":"auth_unavailable","status":503}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                            - header:
                                key: retry-after
                                value: '1'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            response_flag_filter:
                              flags:
                                - UAEX
                          status_code: 503
                          body:
                            inline_string: '{"error":"Your session cannot be checked right now. Try again shortly.","code":"auth_unavailable","status":503}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                            - header:
                                key: retry-after
                                value: '1'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - and_filter:
                                    filters:
                                      - status_code_filter:
                                          comparison:
                                            op: EQ
                                            value:
                                              default_value: 400
                                              runtime_key: techcup.status_400
                                      - extension_filter:
                                          name: envoy.access_loggers.extension_filters.cel
                                          typed_config:
                                            '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                            expression: response.code_details.contains('path')
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 400
                          body:
                            inline_string: '{"error":"La ruta no está permitida.","code":"invalid_path","status":400}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 400
                                        runtime_key: techcup.status_400
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: response.code_details.contains('path')
                          status_code: 400
                          body:
                            inline_string: '{"error":"The path is not allowed.","code":"invalid_path","status":400}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - and_filter:
                                    filters:
                                      - status_code_filter:
                                          comparison:
                                            op: EQ
                                            value:
                                              default_value: 403
                                              runtime_key: techcup.status_403
                                      - extension_filter:
                                          name: envoy.access_loggers.extension_filters.cel
                                          typed_config:
                                            '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                            expression: response.code_details.contains('upgrade_failed')
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 400
                          body:
                            inline_string: '{"error":"Esta ruta no admite WebSockets: le falta la opción stream.","code":"websocket_not_allowed","status":400}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 403
                                        runtime_key: techcup.status_403
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: response.code_details.contains('upgrade_failed')
                          status_code: 400
                          body:
                            inline_string: '{"error":"This route carries no WebSockets: it lacks the option stream.","code":"websocket_not_allowed","status":400}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - and_filter:
                                    filters:
                                      - status_code_filter:
                                          comparison:
                                            op: EQ
                                            value:
                                              default_value: 403
                                              runtime_key: techcup.status_403
                                      - extension_filter:
                                          name: envoy.access_loggers.extension_filters.cel
                                          typed_config:
                                            '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                            expression: response.code_details.contains('lua_response')
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 403
                          body:
                            inline_string: '{"error":"Este sitio no está autorizado.","code":"origin_not_allowed","status":403}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 403
                                        runtime_key: techcup.status_403
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: response.code_details.contains('lua_response')
                          status_code: 403
                          body:
                            inline_string: '{"error":"This site is not allowed.","code":"origin_not_allowed","status":403}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - and_filter:
                                    filters:
                                      - status_code_filter:
                                          comparison:
                                            op: EQ
                                            value:
                                              default_value: 403
                                              runtime_key: techcup.status_403
                                      - extension_filter:
                                          name: envoy.access_loggers.extension_filters.cel
                                          typed_config:
                                            '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                            expression: response.code_details.contains('rbac_access_denied')
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 403
                          body:
                            inline_string: '{"error":"No tienes permiso para hacer esto.","code":"forbidden","status":403}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 403
                                        runtime_key: techcup.status_403
                                - extension_filter:
                                    name: envoy.access_loggers.extension_filters.cel
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                      expression: response.code_details.contains('rbac_access_denied')
                          status_code: 403
                          body:
                            inline_string: '{"error":"You are not allowed to do this.","code":"forbidden","status":403}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 404
                                        runtime_key: techcup.status_404
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 404
                          body:
                            inline_string: '{"error":"No se encontró nada en esta dirección.","code":"not_found","status":404}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            status_code_filter:
                              comparison:
                                op: EQ
                                value:
                                  default_value: 404
                                  runtime_key: techcup.status_404
                          status_code: 404
                          body:
                            inline_string: '{"error":"Nothing was found at this address.","code":"not_found","status":404}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 408
                                        runtime_key: techcup.status_408
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 408
                          body:
                            inline_string: '{"error":"La solicitud tardó demasiado.","code":"request_timeout","status":408}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            status_code_filter:
                              comparison:
                                op: EQ
                                value:
                                  default_value: 408
                                  runtime_key: techcup.status_408
                          status_code: 408
                          body:
                            inline_string: '{"error":"The request took too long to arrive.","code":"request_timeout","status":408}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 413
                                        runtime_key: techcup.status_413
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 413
                          body:
                            inline_string: '{"error":"La solicitud es demasiado grande.","code":"body_too_large","status":413}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            status_code_filter:
                              comparison:
                                op: EQ
                                value:
                                  default_value: 413
                                  runtime_key: techcup.status_413
                          status_code: 413
                          body:
                            inline_string: '{"error":"The request body is too large.","code":"body_too_large","status":413}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 429
                                        runtime_key: techcup.status_429
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 429
                          body:
                            inline_string: '{"error":"Demasiadas solicitudes. Inténtalo más tarde.","code":"rate_limited","status":429}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                            - header:
                                key: retry-after
                                value: '1'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            status_code_filter:
                              comparison:
                                op: EQ
                                value:
                                  default_value: 429
                                  runtime_key: techcup.status_429
                          status_code: 429
                          body:
                            inline_string: '{"error":"Too many requests. Try again later.","code":"rate_limited","status":429}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                            - header:
                                key: retry-after
                                value: '1'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 431
                                        runtime_key: techcup.status_431
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 431
                          body:
                            inline_string: '{"error":"Los encabezados de la solicitud son demasiado grandes.","code":"headers_too_large","status":431}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            status_code_filter:
                              comparison:
                                op: EQ
                                value:
                                  default_value: 431
                                  runtime_key: techcup.status_431
                          status_code: 431
                          body:
                            inline_string: '{"error":"The request headers are too large.","code":"headers_too_large","status":431}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 504
                                        runtime_key: techcup.status_504
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 504
                          body:
                            inline_string: '{"error":"El servicio tardó demasiado en responder.","code":"service_timeout","status":504}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            status_code_filter:
                              comparison:
                                op: EQ
                                value:
                                  default_value: 504
                                  runtime_key: techcup.status_504
                          status_code: 504
                          body:
                            inline_string: '{"error":"The service took too long to answer.","code":"service_timeout","status":504}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - or_filter:
                                    filters:
                                      - status_code_filter:
                                          comparison:
                                            op: LE
                                            value:
                                              default_value: 499
                                              runtime_key: techcup.status_499
                                      - status_code_filter:
                                          comparison:
                                            op: EQ
                                            value:
                                              default_value: 501
                                              runtime_key: techcup.status_501
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 400
                          body:
                            inline_string: '{"error":"La solicitud está mal formada.","code":"bad_request","status":400}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            or_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: LE
                                      value:
                                        default_value: 499
                                        runtime_key: techcup.status_499
                                - status_code_filter:
                                    comparison:
                                      op: EQ
                                      value:
                                        default_value: 501
                                        runtime_key: techcup.status_501
                          status_code: 400
                          body:
                            inline_string: '{"error":"The request is malformed.","code":"bad_request","status":400}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            and_filter:
                              filters:
                                - status_code_filter:
                                    comparison:
                                      op: GE
                                      value:
                                        default_value: 500
                                        runtime_key: techcup.status_500
                                - header_filter:
                                    header:
                                      name: accept-language
                                      string_match:
                                        safe_regex:
                                          regex: (?i)(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?
                          status_code: 503
                          body:
                            inline_string: '{"error":"El servicio no está disponible. Inténtalo en un momento.","code":"service_unavailable","status":503}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                            - header:
                                key: retry-after
                                value: '1'
                              append_action: ADD_IF_ABSENT
                        - filter:
                            status_code_filter:
                              comparison:
                                op: GE
                                value:
                                  default_value: 500
                                  runtime_key: techcup.status_500
                          status_code: 503
                          body:
                            inline_string: '{"error":"The service is unavailable. Try again shortly.","code":"service_unavailable","status":503}'
                          headers_to_add:
                            - header:
                                key: x-request-id
                                value: '%UNIQUE_ID%'
                              append_action: ADD_IF_ABSENT
                            - header:
                                key: retry-after
                                value: '1'
                              append_action: ADD_IF_ABSENT
                    access_log_options:
                      flush_access_log_on_new_request: true
                    access_log:
                      - name: envoy.access_loggers.stdout
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.access_loggers.stream.v3.StdoutAccessLog
                          log_format:
                            json_format:
                              time: '%START_TIME%'
                              level: warn
                              service: gateway
                              requestId: '%COALESCE({"operators":[{"command":"RESP","param":"x-request-id"},{"command":"REQ","param":"x-request-id"}]})%'
                              origin: '%REQ(origin):200%'
                              path: '%PATH(NQ:PATH)%'
                              msg: A page on this origin cannot read our answers. If it is yours, add it to origins in settings.ts, or to FRONTEND_URL.
                        filter:
                          and_filter:
                            filters:
                              - log_type_filter:
                                  types:
                                    - DownstreamStart
                              - header_filter:
                                  header:
                                    name: origin
                                    present_match: true
                              - header_filter:
                                  header:
                                    name: origin
                                    string_match:
                                      exact: http://localhost:5173
                                    invert_match: true
                              - header_filter:
                                  header:
                                    name: origin
                                    string_match:
                                      exact: http://localhost:3000
                                    invert_match: true
                              - extension_filter:
                                  name: envoy.access_loggers.extension_filters.cel
                                  typed_config:
                                    '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                    expression: '!(request.headers[''origin''].endsWith(request.host) && size(request.headers[''origin'']) == (request.headers[''origin''].startsWith(''https://'') ? size(''https://'') : size(''http://'')) + size(request.host))'
                      - name: envoy.access_loggers.stdout
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.access_loggers.stream.v3.StdoutAccessLog
                          log_format:
                            json_format:
                              time: '%START_TIME%'
                              service: gateway
                              requestId: '%COALESCE({"operators":[{"command":"RESP","param":"x-request-id"},{"command":"REQ","param":"x-request-id"}]})%'
                              route: '%ROUTE_NAME%'
                              method: '%REQ(:METHOD)%'
                              path: '%PATH(NQ:PATH)%'
                              status: '%RESPONSE_CODE%'
                              detail: '%RESPONSE_CODE_DETAILS%'
                              durationMs: '%DURATION%'
                              bytesIn: '%BYTES_RECEIVED%'
                              bytesOut: '%BYTES_SENT%'
                              client: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'
                              upstream: '%UPSTREAM_HOST%'
                        filter:
                          log_type_filter:
                            types:
                              - DownstreamEnd
                    http_filters:
                      - name: envoy.filters.http.cors
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.filters.http.cors.v3.Cors
                      - name: envoy.filters.http.filter_chain
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfig
                      - name: techcup.unless_websocket
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.common.matching.v3.ExtensionWithMatcher
                          extension_config:
                            name: techcup.unless_websocket
                            typed_config:
                              '@type': type.googleapis.com/envoy.extensions.filters.http.filter_chain.v3.FilterChainConfig
                          xds_matcher:
                            matcher_list:
                              matchers:
                                - predicate:
                                    single_predicate:
                                      input:
                                        name: upgrade
                                        typed_config:
                                          '@type': type.googleapis.com/envoy.type.matcher.v3.HttpRequestHeaderMatchInput
                                          header_name: upgrade
                                      value_match:
                                        exact: websocket
                                        ignore_case: true
                                  on_match:
                                    action:
                                      name: skip
                                      typed_config:
                                        '@type': type.googleapis.com/envoy.extensions.filters.common.matcher.action.v3.SkipFilter
                        disabled: true
                      - name: envoy.filters.http.lua
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.filters.http.lua.v3.Lua
                          default_source_code:
                            inline_string: |
                              local EXT_AUTHZ = "ext_authz"
                              local LEASE_PATH = "/lease"
                              local LEASE_MS = 500
                              local RENEW_MS = 200
                              local RETRY_MS = 100
                              local GAP_MS = 2000
                              local TOKENS_AT_ONCE = 200
                              local LONGEST_TOKEN = 1024
                              local TIMEOUT_MS = 300
                              local UNUSED_MS = 30000
                              local CAPACITY = 24000
                              local MARK = "techcup"
                              local USER_ID = "x-user-id"
                              local USER_ROLE = "x-user-role"
                              local USER_EMAIL = "x-user-email"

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
                          clear_route_cache: false
                      - name: envoy.filters.http.ext_authz
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.filters.http.ext_authz.v3.ExtAuthz
                          transport_api_version: V3
                          failure_mode_allow: false
                          status_on_error:
                            code: ServiceUnavailable
                          allowed_headers:
                            patterns:
                              - exact: x-request-id
                              - exact: accept-language
                          filter_enabled_metadata:
                            filter: techcup
                            path:
                              - key: remembered
                            value:
                              bool_match: true
                            invert: true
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
                              allowed_client_headers:
                                patterns:
                                  - exact: www-authenticate
                      - name: envoy.filters.http.rbac
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.filters.http.rbac.v3.RBAC
                        disabled: true
                      - name: envoy.filters.http.credential_injector
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.filters.http.credential_injector.v3.CredentialInjector
                          overwrite: true
                          credential:
                            name: envoy.http.injected_credentials.generic
                            typed_config:
                              '@type': type.googleapis.com/envoy.extensions.http.injected_credentials.generic.v3.Generic
                              credential:
                                name: internal_secret
                              header: x-internal-secret
                      - name: envoy.filters.http.router
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.filters.http.router.v3.Router
                          suppress_envoy_headers: true
                          upstream_http_filters:
                            - name: envoy.filters.http.header_mutation
                              typed_config:
                                '@type': type.googleapis.com/envoy.extensions.filters.http.header_mutation.v3.HeaderMutation
                                mutations:
                                  response_mutations:
                                    - remove_on_match:
                                        key_matcher:
                                          prefix: access-control-
                            - name: envoy.filters.http.upstream_codec
                              typed_config:
                                '@type': type.googleapis.com/envoy.extensions.filters.http.upstream_codec.v3.UpstreamCodec
        - name: operations
          address:
            socket_address:
              address: 0.0.0.0
              port_value: 9090
          enable_reuse_port: false
          connection_balance_config:
            exact_balance: {}
          per_connection_buffer_limit_bytes: 65536
          filter_chains:
            - filters:
                - name: envoy.filters.network.http_connection_manager
                  typed_config:
                    '@type': type.googleapis.com/envoy.extensions.filters.network.http_connection_manager.v3.HttpConnectionManager
                    stat_prefix: operations
                    route_config:
                      virtual_hosts:
                        - name: operations
                          domains:
                            - '*'
                          routes:
                            - match:
                                path: /livez
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: GET
                              direct_response:
                                status: 200
                            - match:
                                path: /readyz
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: GET
                              route:
                                cluster: envoy_admin
                                path_rewrite: /ready
                            - match:
                                path: /metrics
                                headers:
                                  - name: ':method'
                                    string_match:
                                      exact: GET
                              route:
                                cluster: envoy_admin
                                path_rewrite: /stats/prometheus
                    http_filters:
                      - name: envoy.filters.http.router
                        typed_config:
                          '@type': type.googleapis.com/envoy.extensions.filters.http.router.v3.Router
          ignore_global_conn_limit: true
          bypass_overload_manager: true
      clusters:
        - name: identity
          cluster_type:
            name: envoy.cluster.dns
            typed_config:
              '@type': type.googleapis.com/envoy.extensions.clusters.dns.v3.DnsCluster
              dns_lookup_family: V4_PREFERRED
              dns_refresh_rate: 5s
          load_assignment:
            cluster_name: identity
            endpoints:
              - lb_endpoints:
                  - endpoint:
                      address:
                        socket_address:
                          address: identity.techcup.svc.cluster.local.
                          port_value: 8081
          lb_policy: LEAST_REQUEST
          connect_timeout: 1s
          per_connection_buffer_limit_bytes: 65536
          circuit_breakers:
            thresholds:
              - max_connections: 1024
                max_pending_requests: 10000
                max_requests: 11024
                max_retries: 11024
              - priority: HIGH
                max_requests: 5000
                max_connections: 10000
                max_pending_requests: 5000
                max_retries: 5000
                track_remaining: true
          typed_extension_protocol_options:
            envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
              '@type': type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
              common_http_protocol_options:
                idle_timeout: 4s
                max_connection_duration: 10s
              explicit_http_config:
                http_protocol_options: {}
        - name: users
          cluster_type:
            name: envoy.cluster.dns
            typed_config:
              '@type': type.googleapis.com/envoy.extensions.clusters.dns.v3.DnsCluster
              dns_lookup_family: V4_PREFERRED
              dns_refresh_rate: 5s
          load_assignment:
            cluster_name: users
            endpoints:
              - lb_endpoints:
                  - endpoint:
                      address:
                        socket_address:
                          address: users.techcup.svc.cluster.local.
                          port_value: 8082
          lb_policy: LEAST_REQUEST
          connect_timeout: 1s
          per_connection_buffer_limit_bytes: 65536
          circuit_breakers:
            thresholds:
              - max_connections: 1024
                max_pending_requests: 1024
                max_requests: 2048
                max_retries: 2048
              - priority: HIGH
                max_requests: 5000
                max_connections: 10000
                max_pending_requests: 5000
                max_retries: 5000
                track_remaining: true
          typed_extension_protocol_options:
            envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
              '@type': type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
              common_http_protocol_options:
                idle_timeout: 4s
                max_connection_duration: 10s
              explicit_http_config:
                http_protocol_options: {}
        - name: teams
          cluster_type:
            name: envoy.cluster.dns
            typed_config:
              '@type': type.googleapis.com/envoy.extensions.clusters.dns.v3.DnsCluster
              dns_lookup_family: V4_PREFERRED
              dns_refresh_rate: 5s
          load_assignment:
            cluster_name: teams
            endpoints:
              - lb_endpoints:
                  - endpoint:
                      address:
                        socket_address:
                          address: teams.techcup.svc.cluster.local.
                          port_value: 8083
          lb_policy: LEAST_REQUEST
          connect_timeout: 1s
          per_connection_buffer_limit_bytes: 65536
          circuit_breakers:
            thresholds:
              - max_connections: 1024
                max_pending_requests: 1024
                max_requests: 2048
                max_retries: 2048
              - priority: HIGH
                max_requests: 5000
                max_connections: 10000
                max_pending_requests: 5000
                max_retries: 5000
                track_remaining: true
          typed_extension_protocol_options:
            envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
              '@type': type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
              common_http_protocol_options:
                idle_timeout: 4s
                max_connection_duration: 10s
              explicit_http_config:
                http_protocol_options: {}
        - name: tournaments
          cluster_type:
            name: envoy.cluster.dns
            typed_config:
              '@type': type.googleapis.com/envoy.extensions.clusters.dns.v3.DnsCluster
              dns_lookup_family: V4_PREFERRED
              dns_refresh_rate: 5s
          load_assignment:
            cluster_name: tournaments
            endpoints:
              - lb_endpoints:
                  - endpoint:
                      address:
                        socket_address:
                          address: tournaments.techcup.svc.cluster.local.
                          port_value: 8084
          lb_policy: LEAST_REQUEST
          connect_timeout: 1s
          per_connection_buffer_limit_bytes: 65536
          circuit_breakers:
            thresholds:
              - max_connections: 1024
                max_pending_requests: 1024
                max_requests: 2048
                max_retries: 2048
              - priority: HIGH
                max_requests: 5000
                max_connections: 10000
                max_pending_requests: 5000
                max_retries: 5000
                track_remaining: true
          typed_extension_protocol_options:
            envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
              '@type': type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
              common_http_protocol_options:
                idle_timeout: 4s
                max_connection_duration: 10s
              explicit_http_config:
                http_protocol_options: {}
        - name: competition
          cluster_type:
            name: envoy.cluster.dns
            typed_config:
              '@type': type.googleapis.com/envoy.extensions.clusters.dns.v3.DnsCluster
              dns_lookup_family: V4_PREFERRED
              dns_refresh_rate: 5s
          load_assignment:
            cluster_name: competition
            endpoints:
              - lb_endpoints:
                  - endpoint:
                      address:
                        socket_address:
                          address: competition.techcup.svc.cluster.local.
                          port_value: 8085
          lb_policy: LEAST_REQUEST
          connect_timeout: 1s
          per_connection_buffer_limit_bytes: 65536
          circuit_breakers:
            thresholds:
              - max_connections: 1024
                max_pending_requests: 1024
                max_requests: 2048
                max_retries: 2048
              - priority: HIGH
                max_requests: 5000
                max_connections: 10000
                max_pending_requests: 5000
                max_retries: 5000
                track_remaining: true
          typed_extension_protocol_options:
            envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
              '@type': type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
              common_http_protocol_options:
                idle_timeout: 4s
                max_connection_duration: 10s
              explicit_http_config:
                http_protocol_options: {}
        - name: ext_authz
          cluster_type:
            name: envoy.cluster.dns
            typed_config:
              '@type': type.googleapis.com/envoy.extensions.clusters.dns.v3.DnsCluster
              dns_lookup_family: V4_PREFERRED
              dns_refresh_rate: 5s
          load_assignment:
            cluster_name: ext_authz
            endpoints:
              - lb_endpoints:
                  - endpoint:
                      address:
                        socket_address:
                          address: ext-authz.techcup.svc.cluster.local.
                          port_value: 8090
          lb_policy: LEAST_REQUEST
          connect_timeout: 1s
          per_connection_buffer_limit_bytes: 65536
          circuit_breakers:
            thresholds:
              - max_connections: 1024
                max_pending_requests: 1024
                max_requests: 2048
                max_retries: 2048
              - priority: HIGH
                max_requests: 5000
                max_connections: 10000
                max_pending_requests: 5000
                max_retries: 5000
                track_remaining: true
          typed_extension_protocol_options:
            envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
              '@type': type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
              common_http_protocol_options:
                idle_timeout: 4s
                max_connection_duration: 10s
              explicit_http_config:
                http_protocol_options: {}
        - name: envoy_admin
          type: STATIC
          load_assignment:
            cluster_name: envoy_admin
            endpoints:
              - lb_endpoints:
                  - endpoint:
                      address:
                        socket_address:
                          address: 127.0.0.1
                          port_value: 9901
          lb_policy: LEAST_REQUEST
          connect_timeout: 1s
          per_connection_buffer_limit_bytes: 65536
          circuit_breakers:
            thresholds:
              - max_connections: 1024
                max_pending_requests: 1024
                max_requests: 2048
                max_retries: 2048
              - priority: HIGH
                max_requests: 5000
                max_connections: 10000
                max_pending_requests: 5000
                max_retries: 5000
                track_remaining: true
          typed_extension_protocol_options:
            envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
              '@type': type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
              common_http_protocol_options:
                idle_timeout: 4s
                max_connection_duration: 10s
              explicit_http_config:
                http_protocol_options: {}
    overload_manager:
      refresh_interval: 0.1s
      resource_monitors:
        - name: envoy.resource_monitors.global_downstream_max_connections
          typed_config:
            '@type': type.googleapis.com/envoy.extensions.resource_monitors.downstream_connections.v3.DownstreamConnectionsConfig
            max_active_downstream_connections: 10000
        - name: envoy.resource_monitors.fixed_heap
          typed_config:
            '@type': type.googleapis.com/envoy.extensions.resource_monitors.fixed_heap.v3.FixedHeapConfig
            max_heap_size_bytes: 405316480
      actions:
        - name: envoy.overload_actions.reduce_timeouts
          triggers:
            - name: envoy.resource_monitors.fixed_heap
              scaled:
                scaling_threshold: 0.6
                saturation_threshold: 0.8
          typed_config:
            '@type': type.googleapis.com/envoy.config.overload.v3.ScaleTimersOverloadActionConfig
            timer_scale_factors:
              - timer: HTTP_DOWNSTREAM_CONNECTION_IDLE
                min_timeout: 2s
              - timer: HTTP_DOWNSTREAM_STREAM_IDLE
                min_timeout: 2s
        - name: envoy.overload_actions.shrink_heap
          triggers:
            - name: envoy.resource_monitors.fixed_heap
              threshold:
                value: 0.6
        - name: envoy.overload_actions.stop_accepting_connections
          triggers:
            - name: envoy.resource_monitors.fixed_heap
              threshold:
                value: 0.9
    layered_runtime:
      layers:
        - name: static
          static_layer:
            re2.max_program_size.error_level: 1000000
    application_log_config:
      log_format:
        json_format:
          time: '%Y-%m-%dT%T.%e%z'
          level: '%l'
          service: gateway
          msg: '%j'
immutable: true
---
apiVersion: apps/v1
kind: Deployment
metadata:
  labels:
    app.kubernetes.io/name: gateway
    app.kubernetes.io/part-of: techcup-gateway
  name: gateway
  namespace: techcup
spec:
  minReadySeconds: 5
  progressDeadlineSeconds: 600
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: gateway
      app.kubernetes.io/part-of: techcup-gateway
  strategy:
    rollingUpdate:
      maxSurge: 25%
      maxUnavailable: 0
    type: RollingUpdate
  template:
    metadata:
      labels:
        app.kubernetes.io/name: gateway
        app.kubernetes.io/part-of: techcup-gateway
    spec:
      automountServiceAccountToken: false
      containers:
        - args:
            - --config-path
            - /etc/envoy/envoy.yaml
            - --concurrency
            - "2"
            - --disable-hot-restart
            - --log-level
            - warn
            - --component-log-level
            - http:critical
            - --file-flush-interval-msec
            - "200"
          command:
            - sh
            - -c
            - ': "${INTERNAL_SECRET:?must not be empty}" && exec envoy "$@"'
            - envoy
          env:
            - name: INTERNAL_SECRET
              valueFrom:
                secretKeyRef:
                  key: INTERNAL_SECRET
                  name: techcup-internal
          image: envoyproxy/envoy:v1.40.2
          imagePullPolicy: IfNotPresent
          lifecycle:
            preStop:
              exec:
                command:
                  - bash
                  - -c
                  - |
                    # Envoy exits at once on SIGTERM, so this runs first. Its image has no curl.
                    admin_port=$1 drain_seconds=$2

                    admin() (
                      exec 3<>"/dev/tcp/127.0.0.1/$admin_port"
                      printf '%s %s HTTP/1.1\r\nHost: admin\r\nContent-Length: 0\r\nConnection: close\r\n\r\n' "$1" "$2" >&3
                      cat <&3
                    )

                    # From now on each answer closes its connection, so the client's next one goes to another pod.
                    admin POST /healthcheck/fail
                    sleep "$drain_seconds"

                    # The pod's grace period bounds this wait.
                    while admin GET '/stats?filter=^http.gateway.downstream_rq_active' | grep -q 'rq_active: [1-9]'; do sleep 0.2; done
                  - drain
                  - "9901"
                  - "10"
          livenessProbe:
            failureThreshold: 3
            httpGet:
              path: /livez
              port: 9090
              scheme: HTTP
            periodSeconds: 10
            timeoutSeconds: 5
          name: gateway
          ports:
            - containerPort: 8080
              name: http
            - containerPort: 9090
              name: operations
          readinessProbe:
            failureThreshold: 3
            httpGet:
              path: /readyz
              port: 9090
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 5
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 128Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
            privileged: false
            readOnlyRootFilesystem: true
            runAsNonRoot: true
          startupProbe:
            failureThreshold: 60
            httpGet:
              path: /livez
              port: 9090
              scheme: HTTP
            periodSeconds: 2
            timeoutSeconds: 5
          volumeMounts:
            - mountPath: /etc/envoy
              name: gateway-config
              readOnly: true
      dnsConfig:
        options:
          - name: ndots
            value: "2"
      dnsPolicy: ClusterFirst
      enableServiceLinks: false
      restartPolicy: Always
      securityContext:
        fsGroup: 101
        fsGroupChangePolicy: OnRootMismatch
        runAsGroup: 101
        runAsNonRoot: true
        runAsUser: 101
        seccompProfile:
          type: RuntimeDefault
      setHostnameAsFQDN: false
      terminationGracePeriodSeconds: 345
      topologySpreadConstraints:
        - labelSelector:
            matchLabels:
              app.kubernetes.io/name: gateway
              app.kubernetes.io/part-of: techcup-gateway
          matchLabelKeys:
            - pod-template-hash
          maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
      volumes:
        - configMap:
            name: gateway-config-bb20febffa
          name: gateway-config
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  labels:
    app.kubernetes.io/name: gateway
    app.kubernetes.io/part-of: techcup-gateway
  name: gateway
  namespace: techcup
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: gateway
      app.kubernetes.io/part-of: techcup-gateway
  unhealthyPodEvictionPolicy: AlwaysAllow
---
apiVersion: v1
kind: Service
metadata:
  labels:
    app.kubernetes.io/name: gateway
    app.kubernetes.io/part-of: techcup-gateway
  name: gateway
  namespace: techcup
spec:
  ports:
    - name: http
      port: 8080
      targetPort: 8080
  selector:
    app.kubernetes.io/name: gateway
    app.kubernetes.io/part-of: techcup-gateway
  type: ClusterIP
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  labels:
    app.kubernetes.io/name: gateway
    app.kubernetes.io/part-of: techcup-gateway
  name: gateway
  namespace: techcup
spec:
  rules:
    - http:
        paths:
          - backend:
              service:
                name: gateway
                port:
                  number: 8080
            path: /
            pathType: Prefix
