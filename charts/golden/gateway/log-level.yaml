static_resources:
  listeners:
    gateway:
      filter_chains:
        '0':
          filters:
            envoy.filters.network.http_connection_manager:
              typed_config:
                access_log:
                  envoy.access_loggers.stdout (2):
                    filter:
                      log_type_filter: REMOVED
                      and_filter:
                        filters:
                          - log_type_filter:
                              types:
                                - DownstreamEnd
                          - status_code_filter:
                              comparison:
                                op: GE
                                value:
                                  default_value: 400
                                  runtime_key: techcup.status_400
