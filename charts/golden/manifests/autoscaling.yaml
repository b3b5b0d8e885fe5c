Deployment/identity:
  spec:
    replicas: REMOVED
    template:
      spec:
        containers:
          identity:
            resources:
              requests:
                cpu: 1000m
HorizontalPodAutoscaler/identity:
  apiVersion: autoscaling/v2
  kind: HorizontalPodAutoscaler
  metadata:
    labels:
      app.kubernetes.io/name: identity
      app.kubernetes.io/part-of: techcup-gateway
    name: identity
    namespace: techcup
  spec:
    behavior:
      scaleDown:
        policies:
          - periodSeconds: 300
            type: Pods
            value: 2
        selectPolicy: Max
        stabilizationWindowSeconds: 300
      scaleUp:
        policies:
          - periodSeconds: 60
            type: Pods
            value: 4
          - periodSeconds: 60
            type: Percent
            value: 200
        selectPolicy: Max
        stabilizationWindowSeconds: 0
    maxReplicas: 6
    metrics:
      - resource:
          name: cpu
          target:
            averageUtilization: 70
            type: Utilization
        type: Resource
    minReplicas: 2
    scaleTargetRef:
      apiVersion: apps/v1
      kind: Deployment
      name: identity
