NetworkPolicy/identity-postgres:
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
                app.kubernetes.io/name: identity-postgres-backup
                app.kubernetes.io/part-of: techcup-gateway
        ports:
          - port: 5432
            protocol: TCP
      - from:
          - podSelector:
              matchLabels:
                app.kubernetes.io/name: identity-postgres-restore
                app.kubernetes.io/part-of: techcup-gateway
        ports:
          - port: 5432
            protocol: TCP
PersistentVolumeClaim/identity-postgres-backup:
  apiVersion: v1
  kind: PersistentVolumeClaim
  metadata:
    labels:
      app.kubernetes.io/name: identity-postgres-backup
      app.kubernetes.io/part-of: techcup-gateway
    name: identity-postgres-backup
    namespace: techcup
  spec:
    accessModes:
      - ReadWriteOnce
    resources:
      requests:
        storage: 5Gi
    volumeMode: Filesystem
CronJob/identity-postgres-backup:
  apiVersion: batch/v1
  kind: CronJob
  metadata:
    labels:
      app.kubernetes.io/name: identity-postgres-backup
      app.kubernetes.io/part-of: techcup-gateway
    name: identity-postgres-backup
    namespace: techcup
  spec:
    concurrencyPolicy: Forbid
    failedJobsHistoryLimit: 1
    jobTemplate:
      spec:
        activeDeadlineSeconds: 21600
        backoffLimit: 2
        template:
          metadata:
            labels:
              app.kubernetes.io/name: identity-postgres-backup
              app.kubernetes.io/part-of: techcup-gateway
          spec:
            automountServiceAccountToken: false
            containers:
              - command:
                  - bash
                  - '-c'
                  - |
                    set -euo pipefail
                    keep=$1
                    cd /backups

                    # A new pod may be refused until the network policy knows it.
                    for _ in {1..30}; do pg_isready --quiet && break || sleep 2; done

                    # A dump gets its name only when it is whole, so a failed one never pushes out a good one.
                    name=identity-$(date --utc +%Y%m%dT%H%M%SZ).dump
                    rm -f ./*.partial
                    pg_dump --format=custom --file="$name.partial"
                    sync "$name.partial"
                    mv "$name.partial" "$name"

                    printf '%s\n' identity-*.dump | head --lines="-$keep" | xargs --no-run-if-empty rm
                    ls -lh identity-*.dump
                  - backup
                  - '30'
                env:
                  - name: PGHOST
                    value: identity-postgres
                  - name: PGUSER
                    value: identity
                  - name: PGDATABASE
                    value: identity
                  - name: PGPASSWORD
                    valueFrom:
                      secretKeyRef:
                        key: POSTGRES_PASSWORD
                        name: techcup-database
                image: postgres:17-trixie
                imagePullPolicy: IfNotPresent
                name: identity-postgres-backup
                resources:
                  limits:
                    memory: 256Mi
                  requests:
                    cpu: 50m
                    memory: 64Mi
                securityContext:
                  allowPrivilegeEscalation: false
                  capabilities:
                    drop:
                      - ALL
                  privileged: false
                  readOnlyRootFilesystem: true
                  runAsNonRoot: true
                volumeMounts:
                  - mountPath: /backups
                    name: data
            dnsConfig:
              options:
                - name: ndots
                  value: '2'
            dnsPolicy: ClusterFirst
            enableServiceLinks: false
            restartPolicy: Never
            securityContext:
              fsGroup: 999
              fsGroupChangePolicy: OnRootMismatch
              runAsGroup: 999
              runAsNonRoot: true
              runAsUser: 999
              seccompProfile:
                type: RuntimeDefault
            setHostnameAsFQDN: false
            terminationGracePeriodSeconds: 5
            volumes:
              - name: data
                persistentVolumeClaim:
                  claimName: identity-postgres-backup
    schedule: 0 3 * * *
    startingDeadlineSeconds: 21600
    successfulJobsHistoryLimit: 3
    suspend: false
    timeZone: America/Bogota
CronJob/identity-postgres-restore:
  apiVersion: batch/v1
  kind: CronJob
  metadata:
    labels:
      app.kubernetes.io/name: identity-postgres-restore
      app.kubernetes.io/part-of: techcup-gateway
    name: identity-postgres-restore
    namespace: techcup
  spec:
    concurrencyPolicy: Forbid
    failedJobsHistoryLimit: 1
    jobTemplate:
      spec:
        activeDeadlineSeconds: 21600
        backoffLimit: 0
        template:
          metadata:
            labels:
              app.kubernetes.io/name: identity-postgres-restore
              app.kubernetes.io/part-of: techcup-gateway
          spec:
            automountServiceAccountToken: false
            containers:
              - command:
                  - bash
                  - '-c'
                  - |
                    set -euo pipefail
                    before=$1 after=$2

                    # DUMP names a dump on the volume, or is "-" for standard input.
                    if [ "${DUMP:-}" != - ]; then
                      cd /backups
                      DUMP=${DUMP:-$(printf '%s\n' identity-*.dump | tail -n 1)}
                      [ -f "$DUMP" ] || { echo "There is no $DUMP. The volume holds:" && ls && exit 1; }
                      exec <"$DUMP"
                    fi

                    # A new pod may be refused until the network policy knows it.
                    for _ in {1..30}; do pg_isready --quiet && break || sleep 2; done

                    # One transaction, committed only after the whole dump was read: a failure leaves the database as it was.
                    {
                      echo "BEGIN; $before"
                      pg_restore --no-owner --no-privileges --file=-
                      echo "$after COMMIT;"
                    } | psql --no-psqlrc --quiet --set=ON_ERROR_STOP=1 --set=VERBOSITY=terse --output=/dev/null
                    echo "Restored $DUMP"
                  - restore
                  - |

                    SELECT pg_advisory_xact_lock(hashtextextended('techcup:restore', 0));
                    SET LOCAL client_min_messages = warning;
                    CREATE TEMPORARY TABLE issued ON COMMIT DROP AS
                      SELECT format('%I.%I', schemaname, sequencename) AS name, last_value FROM pg_sequences WHERE schemaname = 'public';
                    DROP SCHEMA public CASCADE;
                    CREATE SCHEMA public;
                  - |
                    SET LOCAL search_path = public;
                    SELECT setval(name, greatest(issued.last_value, restored.last_value))
                    FROM issued JOIN pg_sequences restored ON name = format('%I.%I', schemaname, sequencename);

                    SELECT set_config('search_path', quote_ident(current_schema()), true);
                    DO $end$
                    DECLARE
                      emptied regclass;
                      moment timestamptz;
                    BEGIN
                      IF to_regclass('revocations') IS NULL THEN RAISE 'These are not the tables of identity'; END IF;
                      LOCK users, sessions, refresh_tokens IN EXCLUSIVE MODE;
                      FOR emptied IN SELECT to_regclass(name) FROM unnest('{sessions,refresh_tokens,known_addresses,links,outbox,invitations,signing_keys}'::text[]) AS name LOOP
                        IF emptied IS NOT NULL THEN EXECUTE format('DELETE FROM %s', emptied); END IF;
                      END LOOP;
                      moment := clock_timestamp();
                      UPDATE users SET tokens_revoked_at = moment,
                        token_version = greatest(token_version + 1, (extract(epoch FROM moment) * 1000)::bigint);
                      DELETE FROM revocations WHERE user_id = -1;
                      INSERT INTO revocations (subject, user_id, version, revoked_at, expires_at)
                      VALUES ('user:-1', -1, 0, moment, moment + interval '31 days');
                      DELETE FROM revocation_epoch;
                      INSERT INTO audit_logs (action, details, timestamp)
                      VALUES ('SESSION_REVOKED', 'A restore ended every session, access token and link', moment);
                      PERFORM pg_sleep(1);
                    END $end$;
                env:
                  - name: PGHOST
                    value: identity-postgres
                  - name: PGUSER
                    value: identity
                  - name: PGDATABASE
                    value: identity
                  - name: PGPASSWORD
                    valueFrom:
                      secretKeyRef:
                        key: POSTGRES_PASSWORD
                        name: techcup-database
                image: postgres:17-trixie
                imagePullPolicy: IfNotPresent
                name: identity-postgres-restore
                resources:
                  limits:
                    memory: 256Mi
                  requests:
                    cpu: 50m
                    memory: 64Mi
                securityContext:
                  allowPrivilegeEscalation: false
                  capabilities:
                    drop:
                      - ALL
                  privileged: false
                  readOnlyRootFilesystem: true
                  runAsNonRoot: true
                volumeMounts:
                  - mountPath: /backups
                    name: data
            dnsConfig:
              options:
                - name: ndots
                  value: '2'
            dnsPolicy: ClusterFirst
            enableServiceLinks: false
            restartPolicy: Never
            securityContext:
              fsGroup: 999
              fsGroupChangePolicy: OnRootMismatch
              runAsGroup: 999
              runAsNonRoot: true
              runAsUser: 999
              seccompProfile:
                type: RuntimeDefault
            setHostnameAsFQDN: false
            terminationGracePeriodSeconds: 5
            volumes:
              - name: data
                persistentVolumeClaim:
                  claimName: identity-postgres-backup
    schedule: 0 0 31 2 *
    startingDeadlineSeconds: 21600
    successfulJobsHistoryLimit: 3
    suspend: true
