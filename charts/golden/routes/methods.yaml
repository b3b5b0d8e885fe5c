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
                            headers:
                              ':path': REMOVED
                              ':method':
                                string_match:
                                  safe_regex: REMOVED
                                  exact: GET
                        scores (2):
                          match:
                            headers:
                              - name: ':path'
                                string_match:
                                  prefix: /api/scores
                              - name: ':method'
                                string_match:
                                  safe_regex:
                                    regex: GET|POST
