static_resources:
  listeners:
    gateway:
      filter_chains:
        '0':
          filters:
            envoy.filters.network.http_connection_manager:
              typed_config:
                http_filters:
                  envoy.filters.http.lua: REMOVED
                  envoy.filters.http.ext_authz:
                    typed_config:
                      filter_enabled_metadata: REMOVED
overload_manager:
  resource_monitors:
    envoy.resource_monitors.fixed_heap:
      typed_config:
        max_heap_size_bytes: 503316480
