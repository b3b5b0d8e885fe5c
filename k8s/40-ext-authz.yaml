# 40-ext-authz.yaml is written by `techcup synth`. Edit routes.ts or settings.ts instead.
apiVersion: apps/v1
kind: Deployment
metadata:
  labels:
    app.kubernetes.io/name: ext-authz
    app.kubernetes.io/part-of: techcup-gateway
  name: ext-authz
  namespace: techcup
spec:
  minReadySeconds: 5
  progressDeadlineSeconds: 600
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: ext-authz
      app.kubernetes.io/part-of: techcup-gateway
  strategy:
    rollingUpdate:
      maxSurge: 25%
      maxUnavailable: 0
    type: RollingUpdate
  template:
    metadata:
      labels:
        app.kubernetes.io/name: ext-authz
        app.kubernetes.io/part-of: techcup-gateway
    spec:
      automountServiceAccountToken: false
      containers:
        - command:
            - node
            - --max-old-space-size=128
            - --optimize-for-size
            - --v8-pool-size=1
            - dist/ext-authz/main.js
          env:
            - name: HOST
              value: 0.0.0.0
            - name: PORT
              value: "8090"
            - name: OPERATIONS_PORT
              value: "9090"
            - name: LOG_LEVEL
              value: info
            - name: DRAIN_MS
              value: "10000"
            - name: REVOCATION_FEED_URL
              value: http://identity.techcup.svc.cluster.local:9090
            - name: JWT_SECRET
              valueFrom:
                secretKeyRef:
                  key: JWT_SECRET
                  name: techcup-jwt
            - name: JWT_EXTRA_SECRETS
              valueFrom:
                secretKeyRef:
                  key: JWT_EXTRA_SECRETS
                  name: techcup-jwt
                  optional: true
          image: techcup-gateway:1.1.0
          imagePullPolicy: IfNotPresent
          livenessProbe:
            failureThreshold: 3
            httpGet:
              path: /livez
              port: 9090
              scheme: HTTP
            periodSeconds: 10
            timeoutSeconds: 5
          name: ext-authz
          ports:
            - containerPort: 8090
              name: http
            - containerPort: 9090
              name: operations
          readinessProbe:
            failureThreshold: 3
            httpGet:
              path: /readyz
              port: 9090
              scheme: HTTP
            periodSeconds: 3
            timeoutSeconds: 5
          resources:
            limits:
              memory: 256Mi
            requests:
              cpu: 50m
              memory: 96Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
            privileged: false
            readOnlyRootFilesystem: true
            runAsNonRoot: true
          startupProbe:
            failureThreshold: 60
            httpGet:
              path: /livez
              port: 9090
              scheme: HTTP
            periodSeconds: 2
            timeoutSeconds: 5
      dnsConfig:
        options:
          - name: ndots
            value: "2"
      dnsPolicy: ClusterFirst
      enableServiceLinks: false
      restartPolicy: Always
      securityContext:
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        runAsGroup: 1000
        runAsNonRoot: true
        runAsUser: 1000
        seccompProfile:
          type: RuntimeDefault
      setHostnameAsFQDN: false
      terminationGracePeriodSeconds: 35
      topologySpreadConstraints:
        - labelSelector:
            matchLabels:
              app.kubernetes.io/name: ext-authz
              app.kubernetes.io/part-of: techcup-gateway
          matchLabelKeys:
            - pod-template-hash
          maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  labels:
    app.kubernetes.io/name: ext-authz
    app.kubernetes.io/part-of: techcup-gateway
  name: ext-authz
  namespace: techcup
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: ext-authz
      app.kubernetes.io/part-of: techcup-gateway
  unhealthyPodEvictionPolicy: AlwaysAllow
---
apiVersion: v1
kind: Service
metadata:
  labels:
    app.kubernetes.io/name: ext-authz
    app.kubernetes.io/part-of: techcup-gateway
  name: ext-authz
  namespace: techcup
spec:
  ports:
    - name: http
      port: 8090
      targetPort: 8090
  selector:
    app.kubernetes.io/name: ext-authz
    app.kubernetes.io/part-of: techcup-gateway
  type: ClusterIP
