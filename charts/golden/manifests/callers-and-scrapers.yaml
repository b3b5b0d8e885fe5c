NetworkPolicy/gateway:
  spec:
    ingress:
      - ports:
          - port: 8080
            protocol: TCP
      - from:
          - namespaceSelector:
              matchLabels:
                kubernetes.io/metadata.name: monitoring
            podSelector: {}
        ports:
          - port: 9090
            protocol: TCP
NetworkPolicy/ext-authz:
  spec:
    ingress:
      - from:
          - podSelector:
              matchLabels:
                app.kubernetes.io/name: gateway
                app.kubernetes.io/part-of: techcup-gateway
        ports:
          - port: 8090
            protocol: TCP
      - from:
          - namespaceSelector:
              matchLabels:
                kubernetes.io/metadata.name: monitoring
            podSelector: {}
        ports:
          - port: 9090
            protocol: TCP
NetworkPolicy/identity:
  spec:
    ingress:
      - from:
          - podSelector:
              matchLabels:
                app.kubernetes.io/name: gateway
                app.kubernetes.io/part-of: techcup-gateway
        ports:
          - port: 8081
            protocol: TCP
      - from:
          - podSelector:
              matchLabels:
                app: a
        ports:
          - port: 8081
            protocol: TCP
      - from:
          - podSelector:
              matchLabels:
                app.kubernetes.io/name: ext-authz
                app.kubernetes.io/part-of: techcup-gateway
        ports:
          - port: 9090
            protocol: TCP
      - from:
          - namespaceSelector:
              matchLabels:
                kubernetes.io/metadata.name: monitoring
            podSelector: {}
        ports:
          - port: 9090
            protocol: TCP
