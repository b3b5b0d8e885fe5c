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
                            envoy.filters.http.lua:
                              '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                              disabled: true
                            envoy.filters.http.ext_authz:
                              '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                              disabled: true
                        scores (2):
                          typed_per_filter_config:
                            envoy.filters.http.lua:
                              '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                              disabled: true
                            envoy.filters.http.ext_authz:
                              '@type': type.googleapis.com/envoy.config.route.v3.FilterConfig
                              disabled: true
