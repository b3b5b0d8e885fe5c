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
                            headers: REMOVED
                          route:
                            retry_policy:
                              retry_on: connect-failure,reset-before-request
                          typed_per_filter_config:
                            envoy.filters.http.filter_chain:
                              filter_chain:
                                filters:
                                  envoy.filters.http.local_ratelimit:
                                    name: envoy.filters.http.local_ratelimit
                                    typed_config:
                                      '@type': type.googleapis.com/envoy.extensions.filters.http.local_ratelimit.v3.LocalRateLimit
                                      stat_prefix: route
                                      filter_enabled:
                                        runtime_key: techcup.rate_limits
                                        default_value:
                                          numerator: 100
                                      filter_enforced:
                                        runtime_key: techcup.rate_limits
                                        default_value:
                                          numerator: 100
                                      rate_limits:
                                        - actions:
                                            - masked_remote_address:
                                                v4_prefix_mask_len: 32
                                                v6_prefix_mask_len: 64
                                      descriptors:
                                        - entries:
                                            - key: masked_remote_address
                                          token_bucket:
                                            max_tokens: 10
                                            tokens_per_fill: 10
                                            fill_interval: 60s
                                      max_dynamic_descriptors: 10000
                                      token_bucket:
                                        max_tokens: 10
                                        tokens_per_fill: 10
                                        fill_interval: 60s
                                      always_consume_default_token_bucket: false
                                      enable_retry_after_header: true
                        scores (2): REMOVED
