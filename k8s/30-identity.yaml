# 30-identity.yaml is written by `techcup synth`. Edit routes.ts or settings.ts instead.
apiVersion: apps/v1
kind: Deployment
metadata:
  labels:
    app.kubernetes.io/name: identity
    app.kubernetes.io/part-of: techcup-gateway
  name: identity
  namespace: techcup
spec:
  minReadySeconds: 5
  progressDeadlineSeconds: 600
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: identity
      app.kubernetes.io/part-of: techcup-gateway
  strategy:
    rollingUpdate:
      maxSurge: 25%
      maxUnavailable: 0
    type: RollingUpdate
  template:
    metadata:
      labels:
        app.kubernetes.io/name: identity
        app.kubernetes.io/part-of: techcup-gateway
    spec:
      automountServiceAccountToken: false
      containers:
        - command:
            - node
            - --max-old-space-size=192
            - --max-semi-space-size=8
            - dist/identity/main.js
          env:
            - name: HOST
              value: 0.0.0.0
            - name: PORT
              value: "8081"
            - name: OPERATIONS_PORT
              value: "9090"
            - name: LOG_LEVEL
              value: info
            - name: DRAIN_MS
              value: "10000"
            - name: FRONTEND_URL
              value: http://localhost:5173,http://localhost:3000
            - name: COOKIE_SECURE
              value: "true"
            - name: COOKIE_SAME_SITE
              value: Strict
            - name: DATABASE_POOL_SIZE
              value: "10"
            - name: HASH_CONCURRENCY
              value: "3"
            - name: UV_THREADPOOL_SIZE
              value: "7"
            - name: USERS_SERVICE_URL
              value: http://users.techcup.svc.cluster.local:8082
            - name: TEAMS_SERVICE_URL
              value: http://teams.techcup.svc.cluster.local:8083
            - name: DATABASE_URL
              valueFrom:
                secretKeyRef:
                  key: DATABASE_URL
                  name: techcup-database
            - name: JWT_SECRET
              valueFrom:
                secretKeyRef:
                  key: JWT_SECRET
                  name: techcup-jwt
            - name: INTERNAL_SECRET
              valueFrom:
                secretKeyRef:
                  key: INTERNAL_SECRET
                  name: techcup-internal
            - name: JWT_EXTRA_SECRETS
              valueFrom:
                secretKeyRef:
                  key: JWT_EXTRA_SECRETS
                  name: techcup-jwt
                  optional: true
            - name: INTERNAL_EXTRA_SECRETS
              valueFrom:
                secretKeyRef:
                  key: INTERNAL_EXTRA_SECRETS
                  name: techcup-internal
                  optional: true
            - name: ADMIN_EMAIL
              valueFrom:
                secretKeyRef:
                  key: ADMIN_EMAIL
                  name: techcup-admin
                  optional: true
            - name: ADMIN_DEFAULT_PASSWORD
              valueFrom:
                secretKeyRef:
                  key: ADMIN_DEFAULT_PASSWORD
                  name: techcup-admin
                  optional: true
            - name: DATA_KEY
              valueFrom:
                secretKeyRef:
                  key: DATA_KEY
                  name: techcup-data
                  optional: true
            - name: DATA_EXTRA_KEYS
              valueFrom:
                secretKeyRef:
                  key: DATA_EXTRA_KEYS
                  name: techcup-data
                  optional: true
            - name: SMTP_URL
              valueFrom:
                secretKeyRef:
                  key: SMTP_URL
                  name: techcup-mail
                  optional: true
            - name: SMTP_OAUTH_CLIENT_SECRET
              valueFrom:
                secretKeyRef:
                  key: SMTP_OAUTH_CLIENT_SECRET
                  name: techcup-mail
                  optional: true
            - name: OIDC_CLIENT_SECRET
              valueFrom:
                secretKeyRef:
                  key: OIDC_CLIENT_SECRET
                  name: techcup-oidc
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
          name: identity
          ports:
            - containerPort: 8081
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
              memory: 384Mi
            requests:
              cpu: 200m
              memory: 160Mi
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
              app.kubernetes.io/name: identity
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
    app.kubernetes.io/name: identity
    app.kubernetes.io/part-of: techcup-gateway
  name: identity
  namespace: techcup
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: identity
      app.kubernetes.io/part-of: techcup-gateway
  unhealthyPodEvictionPolicy: AlwaysAllow
---
apiVersion: v1
kind: Service
metadata:
  labels:
    app.kubernetes.io/name: identity
    app.kubernetes.io/part-of: techcup-gateway
  name: identity
  namespace: techcup
spec:
  ports:
    - name: http
      port: 8081
      targetPort: 8081
    - name: operations
      port: 9090
      targetPort: 9090
  selector:
    app.kubernetes.io/name: identity
    app.kubernetes.io/part-of: techcup-gateway
  type: ClusterIP
