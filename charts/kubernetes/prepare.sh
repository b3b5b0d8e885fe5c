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
