set -euo pipefail
cd /backups

dump=${DUMP:-$(printf '%s\n' identity-*.dump | tail --lines=1)}
[ -f "$dump" ] || { echo "There is no $dump. The volume holds:" && ls && exit 1; }

# A new pod may be refused until the network policy knows it.
for _ in {1..30}; do pg_isready --quiet && break || sleep 2; done

# One transaction, committed only after the whole dump was read: a failure leaves the database as it was.
# No id is given out twice, or a new account would inherit a lost one's teams.
{
  echo "BEGIN;
    CREATE TEMPORARY TABLE issued AS SELECT format('%I.%I', schemaname, sequencename) AS name, last_value FROM pg_sequences;
    DROP SCHEMA public CASCADE;
    CREATE SCHEMA public;"
  pg_restore --no-owner --no-privileges --file=- "$dump"
  echo "SELECT setval(name, greatest(issued.last_value, restored.last_value))
    FROM issued JOIN pg_sequences restored ON name = format('%I.%I', schemaname, sequencename);
    COMMIT;"
} | psql --no-psqlrc --quiet --set=ON_ERROR_STOP=1 --output=/dev/null
echo "Restored $dump"
