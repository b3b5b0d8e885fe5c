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
                              regex: /api/scores/[^/]+/goals
                        scores (2):
                          match:
                            path_separated_prefix: REMOVED
                            safe_regex:
                              regex: /api/scores/[^/]+/goals
