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
                          request_headers_to_add:
                            - header:
                                key: x-generation
                                value: '1'
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                          response_headers_to_add:
                            - header:
                                key: cache-control
                                value: no-store
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                        scores (2):
                          request_headers_to_add:
                            - header:
                                key: x-generation
                                value: '1'
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                          response_headers_to_add:
                            - header:
                                key: cache-control
                                value: no-store
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
