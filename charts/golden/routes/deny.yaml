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
                          stat_prefix: REMOVED
                          match:
                            path_separated_prefix: REMOVED
                            headers: REMOVED
                            safe_regex:
                              regex: /(?:%20|%0[9a-dA-D])*(?:a|A)(?:p|P)(?:i|I)(?:%20|%0[9a-dA-D])*/(?:%20|%0[9a-dA-D])*(?:s|S)(?:c|C)(?:o|O)(?:r|R)(?:e|E)(?:s|S)(?:%20|%0[9a-dA-D])*(/.*)?
                          route:
                            cluster: answered_locally
                            timeout: REMOVED
                            retry_policy: REMOVED
                            upgrade_configs:
                              - upgrade_type: websocket
                          request_headers_to_remove: REMOVED
                          typed_per_filter_config:
                            envoy.filters.http.filter_chain: REMOVED
                            envoy.filters.http.lua:
                              '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                              disabled: true
                            envoy.filters.http.ext_authz:
                              '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                              disabled: true
                          metadata:
                            filter_metadata:
                              techcup:
                                reply: forbidden
                        scores (2): REMOVED
  clusters:
    scores: REMOVED
