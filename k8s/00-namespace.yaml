# 00-namespace.yaml is written by `techcup synth`. Edit routes.ts or settings.ts instead.
apiVersion: v1
kind: Namespace
metadata:
  labels:
    app.kubernetes.io/part-of: techcup-gateway
    pod-security.kubernetes.io/enforce: restricted
    pod-security.kubernetes.io/warn: restricted
  name: techcup
spec: {}
