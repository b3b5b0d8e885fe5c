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
                          typed_per_filter_config:
                            envoy.filters.http.filter_chain:
                              filter_chain:
                                filters:
                                  envoy.filters.http.body_size_limit:
                                    typed_config:
                                      max_request_bytes: 52428800
                        scores (2):
                          typed_per_filter_config:
                            envoy.filters.http.filter_chain:
                              filter_chain:
                                filters:
                                  envoy.filters.http.body_size_limit:
                                    typed_config:
                                      max_request_bytes: 52428800
