Deployment/identity:
  spec:
    template:
      spec:
        containers:
          identity:
            env:
              PUBLIC_URL:
                name: PUBLIC_URL
                value: https://example.edu
Ingress/gateway: REMOVED
HTTPRoute/gateway:
  apiVersion: gateway.networking.k8s.io/v1
  kind: HTTPRoute
  metadata:
    labels:
      app.kubernetes.io/name: gateway
      app.kubernetes.io/part-of: techcup-gateway
    name: gateway
    namespace: techcup
  spec:
    hostnames:
      - example.edu
    parentRefs:
      - group: gateway.networking.k8s.io
        kind: Gateway
        name: public
        namespace: edge
    rules:
      - backendRefs:
          - group: ''
            kind: Service
            name: gateway
            port: 8080
            weight: 1
        matches:
          - path:
              type: PathPrefix
              value: /
        timeouts:
          request: 0s
