# 10-network-policies.yaml is written by `techcup synth`. Edit routes.ts or settings.ts instead.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  labels:
    app.kubernetes.io/name: gateway
    app.kubernetes.io/part-of: techcup-gateway
  name: gateway
  namespace: techcup
spec:
  ingress:
    - ports:
        - port: 8080
          protocol: TCP
  podSelector:
    matchLabels:
      app.kubernetes.io/name: gateway
      app.kubernetes.io/part-of: techcup-gateway
  policyTypes:
    - Ingress
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  labels:
    app.kubernetes.io/name: ext-authz
    app.kubernetes.io/part-of: techcup-gateway
  name: ext-authz
  namespace: techcup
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
  podSelector:
    matchLabels:
      app.kubernetes.io/name: ext-authz
      app.kubernetes.io/part-of: techcup-gateway
  policyTypes:
    - Ingress
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  labels:
    app.kubernetes.io/name: identity
    app.kubernetes.io/part-of: techcup-gateway
  name: identity
  namespace: techcup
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
              app.kubernetes.io/name: ext-authz
              app.kubernetes.io/part-of: techcup-gateway
      ports:
        - port: 9090
          protocol: TCP
  podSelector:
    matchLabels:
      app.kubernetes.io/name: identity
      app.kubernetes.io/part-of: techcup-gateway
  policyTypes:
    - Ingress
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  labels:
    app.kubernetes.io/name: identity-postgres
    app.kubernetes.io/part-of: techcup-gateway
  name: identity-postgres
  namespace: techcup
spec:
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: identity
              app.kubernetes.io/part-of: techcup-gateway
      ports:
        - port: 5432
          protocol: TCP
  podSelector:
    matchLabels:
      app.kubernetes.io/name: identity-postgres
      app.kubernetes.io/part-of: techcup-gateway
  policyTypes:
    - Ingress
