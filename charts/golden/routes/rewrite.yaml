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
                            regex_rewrite:
                              pattern:
                                regex: ^(?:/[^/]*){2}
                              substitution: /scores
                          request_headers_to_add:
                            - header:
                                key: x-forwarded-prefix
                                value: /api
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                        scores (2):
                          route:
                            regex_rewrite:
                              pattern:
                                regex: ^(?:/[^/]*){2}
                              substitution: /scores
                          request_headers_to_add:
                            - header:
                                key: x-forwarded-prefix
                                value: /api
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
