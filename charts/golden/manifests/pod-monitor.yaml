NetworkPolicy/gateway: REMOVED
NetworkPolicy/ext-authz: REMOVED
NetworkPolicy/identity: REMOVED
NetworkPolicy/identity-postgres: REMOVED
PodMonitor/techcup-gateway:
  apiVersion: monitoring.coreos.com/v1
  kind: PodMonitor
  metadata:
    labels:
      app.kubernetes.io/part-of: techcup-gateway
      release: a
    name: techcup-gateway
    namespace: techcup
  spec:
    jobLabel: app.kubernetes.io/name
    podMetricsEndpoints:
      - path: /metrics
        port: operations
    selector:
      matchLabels:
        app.kubernetes.io/part-of: techcup-gateway
