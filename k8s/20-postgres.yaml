# 20-postgres.yaml is written by `techcup synth`. Edit routes.ts or settings.ts instead.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  labels:
    app.kubernetes.io/name: identity-postgres
    app.kubernetes.io/part-of: techcup-gateway
  name: identity-postgres
  namespace: techcup
spec:
  accessModes:
    - ReadWriteOnce
  resources:
    requests:
      storage: 2Gi
  volumeMode: Filesystem
---
apiVersion: v1
kind: Service
metadata:
  labels:
    app.kubernetes.io/name: identity-postgres
    app.kubernetes.io/part-of: techcup-gateway
  name: identity-postgres
  namespace: techcup
spec:
  ports:
    - name: postgres
      port: 5432
      targetPort: 5432
  selector:
    app.kubernetes.io/name: identity-postgres
    app.kubernetes.io/part-of: techcup-gateway
  type: ClusterIP
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  labels:
    app.kubernetes.io/name: identity-postgres
    app.kubernetes.io/part-of: techcup-gateway
  name: identity-postgres
  namespace: techcup
spec:
  podManagementPolicy: Parallel
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: identity-postgres
      app.kubernetes.io/part-of: techcup-gateway
  serviceName: identity-postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: identity-postgres
        app.kubernetes.io/part-of: techcup-gateway
    spec:
      automountServiceAccountToken: false
      containers:
        - env:
            - name: PGDATA
              value: /var/lib/postgresql/data/pgdata
            - name: POSTGRES_USER
              value: identity
            - name: POSTGRES_DB
              value: identity
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  key: POSTGRES_PASSWORD
                  name: techcup-database
          image: postgres:17-trixie
          imagePullPolicy: IfNotPresent
          livenessProbe:
            failureThreshold: 6
            periodSeconds: 10
            tcpSocket:
              port: 5432
            timeoutSeconds: 5
          name: identity-postgres
          ports:
            - containerPort: 5432
              name: postgres
          readinessProbe:
            exec:
              command:
                - pg_isready
                - --host=127.0.0.1
                - --username=identity
            failureThreshold: 3
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
            privileged: false
            readOnlyRootFilesystem: true
            runAsNonRoot: true
          startupProbe:
            failureThreshold: 300
            periodSeconds: 2
            tcpSocket:
              port: 5432
            timeoutSeconds: 5
          volumeMounts:
            - mountPath: /var/lib/postgresql/data
              name: data
            - mountPath: /var/run/postgresql
              name: sockets
            - mountPath: /tmp
              name: tmp
      dnsConfig:
        options:
          - name: ndots
            value: "2"
      dnsPolicy: ClusterFirst
      enableServiceLinks: false
      initContainers:
        - command:
            - bash
            - -c
            - |
              set -euo pipefail
              database=$POSTGRES_DB

              # Runs the statements on its input, a line each, as the superuser and with no port open.
              alone() { postgres --single -D "$1" -c exit_on_error=on -c log_min_error_statement=panic "$2"; }

              if [ ! -s "$PGDATA/PG_VERSION" ]; then
                # It gets its name only when it is whole. C.UTF-8 sorts alike under every Debian release.
                draft=$PGDATA.partial
                rm -rf "$draft"
                # The superuser has no password, so it can log in only from inside the pod.
                initdb --pgdata="$draft" --username=postgres --encoding=UTF8 --locale=C.UTF-8 --auth-local=trust --auth-host=scram-sha-256
                echo 'host all all all scram-sha-256' >>"$draft/pg_hba.conf"
                echo "listen_addresses = '*'" >>"$draft/postgresql.conf"
                printf '%s\n' \
                  "CREATE ROLE $POSTGRES_USER LOGIN PASSWORD '${POSTGRES_PASSWORD//\'/\'\'}'" \
                  "CREATE DATABASE $database OWNER $POSTGRES_USER" | alone "$draft" postgres >/dev/null
                echo "ALTER SCHEMA public OWNER TO $POSTGRES_USER" | alone "$draft" "$database" >/dev/null
                mv --no-target-directory "$draft" "$PGDATA"
                exit
              fi

              # Kubernetes may have opened it to the group, which PostgreSQL refuses.
              chmod 00700 "$PGDATA"
              # After a crash it names process 1, which here is this script.
              rm -f "$PGDATA/postmaster.pid"

              # An index that another Debian release sorted can miss rows, and let an email be registered twice.
              said=$(alone "$PGDATA" "$database" </dev/null 2>&1) || { echo "$said" && exit 1; }
              if grep 'collation version mismatch' <<<"$said"; then
                echo 'This image sorts text by other rules than the last one. Rebuilding the indexes.'
                printf '%s\n' "REINDEX DATABASE $database" "ALTER DATABASE $database REFRESH COLLATION VERSION" |
                  alone "$PGDATA" "$database" >/dev/null
              fi
            - prepare
          env:
            - name: PGDATA
              value: /var/lib/postgresql/data/pgdata
            - name: POSTGRES_USER
              value: identity
            - name: POSTGRES_DB
              value: identity
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  key: POSTGRES_PASSWORD
                  name: techcup-database
          image: postgres:17-trixie
          imagePullPolicy: IfNotPresent
          name: prepare
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
            privileged: false
            readOnlyRootFilesystem: true
            runAsNonRoot: true
          volumeMounts:
            - mountPath: /var/lib/postgresql/data
              name: data
            - mountPath: /var/run/postgresql
              name: sockets
            - mountPath: /tmp
              name: tmp
      restartPolicy: Always
      securityContext:
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        runAsGroup: 999
        runAsNonRoot: true
        runAsUser: 999
        seccompProfile:
          type: RuntimeDefault
      setHostnameAsFQDN: false
      terminationGracePeriodSeconds: 60
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: identity-postgres
        - emptyDir: {}
          name: sockets
        - emptyDir: {}
          name: tmp
  updateStrategy:
    type: OnDelete
