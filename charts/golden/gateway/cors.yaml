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
                      typed_per_filter_config:
                        envoy.filters.http.cors:
                          allow_origin_string_match:
                            - exact: https://example.edu
                          allow_headers: Authorization, Content-Type, Accept, Accept-Language, X-Requested-With, Last-Event-ID, Cache-Control, Pragma, Expires, If-Match, If-None-Match, If-Modified-Since, If-Unmodified-Since, If-Range, Range, traceparent, tracestate, baggage, X-User-Id, X-User-Role, X-User-Email, X-Request-Id, X-Team
                          expose_headers: X-Request-Id, Retry-After, Content-Disposition, Location, ETag, Age, Date, Vary, Accept-Ranges, Content-Range, Server-Timing, X-Page
                access_log:
                  envoy.access_loggers.stdout:
                    filter:
                      and_filter:
                        filters:
                          - log_type_filter:
                              types:
                                - DownstreamStart
                          - header_filter:
                              header:
                                name: origin
                                present_match: true
                          - header_filter:
                              header:
                                name: origin
                                string_match:
                                  exact: https://example.edu
                                invert_match: true
                          - extension_filter:
                              name: envoy.access_loggers.extension_filters.cel
                              typed_config:
                                '@type': type.googleapis.com/envoy.extensions.access_loggers.filters.cel.v3.ExpressionFilter
                                expression: '!(request.headers[''origin''].endsWith(request.host) && size(request.headers[''origin'']) == (request.headers[''origin''].startsWith(''https://'') ? size(''https://'') : size(''http://'')) + size(request.host))'
