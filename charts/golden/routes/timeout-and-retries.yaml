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
                          route:
                            timeout: 5s
                            retry_policy:
                              num_retries: 1
                        scores (2):
                          route:
                            timeout: 5s
                            retry_policy:
                              num_retries: 1
