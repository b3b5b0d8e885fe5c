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
                            cluster: REMOVED
                            weighted_clusters:
                              clusters:
                                - name: scores
                                  weight: 95
                                - name: scores-next
                                  weight: 5
                        scores (2):
                          route:
                            cluster: REMOVED
                            weighted_clusters:
                              clusters:
                                - name: scores
                                  weight: 95
                                - name: scores-next
                                  weight: 5
  clusters:
    scores-next:
      name: scores-next
      cluster_type:
        name: envoy.cluster.dns
        typed_config:
          '@type': type.googleapis.com/envoy.extensions.clusters.dns.v3.DnsCluster
          dns_lookup_family: V4_PREFERRED
          dns_refresh_rate: 5s
      load_assignment:
        cluster_name: scores-next
        endpoints:
          - lb_endpoints:
              - endpoint:
                  address:
                    socket_address:
                      address: scores-next.techcup.svc.cluster.local.
                      port_value: 80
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
