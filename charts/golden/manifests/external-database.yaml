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
              DATABASE_CA_FILE:
                name: DATABASE_CA_FILE
                value: /etc/techcup/database-ca/ca.pem
            volumeMounts:
              - mountPath: /etc/techcup/database-ca
                name: database-ca
                readOnly: true
        volumes:
          - configMap:
              name: database-ca-HASH
            name: database-ca
