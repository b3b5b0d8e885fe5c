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
                            path_separated_prefix: REMOVED
                            headers:
                              ':path': REMOVED
                            safe_regex:
                              regex: /(?:%20|%0[9a-dA-D])*(?:a|A)(?:p|P)(?:i|I)(?:%20|%0[9a-dA-D])*/(?:%20|%0[9a-dA-D])*(?:s|S)(?:c|C)(?:o|O)(?:r|R)(?:e|E)(?:s|S)(?:%20|%0[9a-dA-D])*(/.*)?
                          typed_per_filter_config:
                            envoy.filters.http.rbac:
                              '@type': type.googleapis.com/envoy.extensions.filters.http.rbac.v3.RBACPerRoute
                              rbac:
                                rules:
                                  action: ALLOW
                                  policies:
                                    roles:
                                      permissions:
                                        - any: true
                                      principals:
                                        - header:
                                            name: x-user-role
                                            string_match:
                                              exact: ORGANIZER
                                        - header:
                                            name: x-user-role
                                            string_match:
                                              exact: ADMIN
                        scores (2):
                          match:
                            path_separated_prefix: REMOVED
                            safe_regex:
                              regex: /(?:%20|%0[9a-dA-D])*(?:a|A)(?:p|P)(?:i|I)(?:%20|%0[9a-dA-D])*/(?:%20|%0[9a-dA-D])*(?:s|S)(?:c|C)(?:o|O)(?:r|R)(?:e|E)(?:s|S)(?:%20|%0[9a-dA-D])*(/.*)?
                          typed_per_filter_config:
                            envoy.filters.http.rbac:
                              '@type': type.googleapis.com/envoy.extensions.filters.http.rbac.v3.RBACPerRoute
                              rbac:
                                rules:
                                  action: ALLOW
                                  policies:
                                    roles:
                                      permissions:
                                        - any: true
                                      principals:
                                        - header:
                                            name: x-user-role
                                            string_match:
                                              exact: ORGANIZER
                                        - header:
                                            name: x-user-role
                                            string_match:
                                              exact: ADMIN
