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
                            host_rewrite_literal: scores.example.edu
                        scores (2):
                          route:
                            host_rewrite_literal: scores.example.edu
  clusters:
    scores:
      load_assignment:
        endpoints:
          '0':
            lb_endpoints:
              '0':
                endpoint:
                  address:
                    socket_address:
                      address: scores.example.edu
                      port_value: 443
      connect_timeout: 5s
      transport_socket:
        name: envoy.transport_sockets.tls
        typed_config:
          '@type': type.googleapis.com/envoy.extensions.transport_sockets.tls.v3.UpstreamTlsContext
          sni: scores.example.edu
          common_tls_context:
            tls_params:
              tls_minimum_protocol_version: TLSv1_2
              tls_maximum_protocol_version: TLSv1_3
            validation_context:
              trusted_ca:
                filename: /etc/ssl/certs/ca-certificates.crt
              match_typed_subject_alt_names:
                - san_type: DNS
                  matcher:
                    exact: scores.example.edu
