static_resources:
  listeners:
    gateway:
      filter_chains:
        '0':
          filters:
            envoy.filters.network.http_connection_manager:
              typed_config:
                tracing:
                  provider:
                    name: envoy.tracers.opentelemetry
                    typed_config:
                      '@type': type.googleapis.com/envoy.config.trace.v3.OpenTelemetryConfig
                      service_name: gateway
                      http_service:
                        http_uri:
                          uri: http://collector.monitoring:4318/v1/traces
                          cluster: otlp_collector
                          timeout: 5s
                  operation: '%REQ(:METHOD)% %ROUTE_NAME%'
                  custom_tags:
                    - tag: http.url
                      literal:
                        value: withheld
  clusters:
    otlp_collector:
      name: otlp_collector
      cluster_type:
        name: envoy.cluster.dns
        typed_config:
          '@type': type.googleapis.com/envoy.extensions.clusters.dns.v3.DnsCluster
          dns_lookup_family: V4_PREFERRED
          dns_refresh_rate: 5s
      load_assignment:
        cluster_name: otlp_collector
        endpoints:
          - lb_endpoints:
              - endpoint:
                  address:
                    socket_address:
                      address: collector.monitoring
                      port_value: 4318
      lb_policy: LEAST_REQUEST
      connect_timeout: 1s
      per_connection_buffer_limit_bytes: 65536
      circuit_breakers:
        thresholds:
          - max_connections: 1024
            max_pending_requests: 1024
            max_requests: 2048
            max_retries: 2048
          - priority: HIGH
            max_requests: 5000
            max_connections: 10000
            max_pending_requests: 5000
            max_retries: 5000
            track_remaining: true
      typed_extension_protocol_options:
        envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
          '@type': type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
          common_http_protocol_options:
            idle_timeout: 4s
            max_connection_duration: 10s
          explicit_http_config:
            http_protocol_options: {}
