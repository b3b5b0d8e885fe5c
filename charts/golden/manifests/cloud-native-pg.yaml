NetworkPolicy/identity-postgres: REMOVED
PersistentVolumeClaim/identity-postgres: REMOVED
Service/identity-postgres: REMOVED
StatefulSet/identity-postgres: REMOVED
Deployment/identity:
  spec:
    template:
      spec:
        containers:
          identity:
            env:
              DATABASE_URL:
                valueFrom:
                  secretKeyRef:
                    key: uri
                    name: identity-database-app
              DATABASE_CA_FILE:
                name: DATABASE_CA_FILE
                value: /etc/techcup/database-ca/ca.pem
            volumeMounts:
              - mountPath: /etc/techcup/database-ca
                name: ca
                readOnly: true
        volumes:
          - name: ca
            secret:
              items:
                - key: ca.crt
                  path: ca.pem
              secretName: identity-database-ca
NetworkPolicy/identity-database:
  apiVersion: networking.k8s.io/v1
  kind: NetworkPolicy
  metadata:
    labels:
      app.kubernetes.io/name: identity-database
      app.kubernetes.io/part-of: techcup-gateway
    name: identity-database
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
      - from:
          - podSelector:
              matchLabels:
                cnpg.io/cluster: identity-database
        ports:
          - port: 5432
            protocol: TCP
      - from:
          - namespaceSelector:
              matchLabels:
                kubernetes.io/metadata.name: cnpg-system
            podSelector:
              matchLabels:
                app.kubernetes.io/name: cloudnative-pg
        ports:
          - port: 5432
            protocol: TCP
      - from:
          - podSelector:
              matchLabels:
                cnpg.io/cluster: identity-database
        ports:
          - port: 8000
            protocol: TCP
      - from:
          - namespaceSelector:
              matchLabels:
                kubernetes.io/metadata.name: cnpg-system
            podSelector:
              matchLabels:
                app.kubernetes.io/name: cloudnative-pg
        ports:
          - port: 8000
            protocol: TCP
    podSelector:
      matchLabels:
        cnpg.io/cluster: identity-database
    policyTypes:
      - Ingress
Cluster/identity-database:
  apiVersion: postgresql.cnpg.io/v1
  kind: Cluster
  metadata:
    labels:
      app.kubernetes.io/name: identity-database
      app.kubernetes.io/part-of: techcup-gateway
    name: identity-database
    namespace: techcup
  spec:
    affinity:
      nodeSelector: {}
      podAntiAffinityType: required
      tolerations:
        - key: database
          operator: Exists
    bootstrap:
      initdb:
        database: identity
        localeCType: C.UTF-8
        owner: identity
    imageName: ghcr.io/cloudnative-pg/postgresql:17-minimal-trixie
    imagePullPolicy: IfNotPresent
    inheritedMetadata:
      annotations: {}
    instances: 3
    postgresql:
      pg_hba:
        - hostnossl all all all reject
      synchronous:
        dataDurability: required
        failoverQuorum: true
        method: any
        number: 1
    primaryUpdateMethod: switchover
    resources:
      limits:
        memory: 512Mi
      requests:
        cpu: 100m
        memory: 256Mi
    smartShutdownTimeout: 0
    storage:
      size: 20Gi
