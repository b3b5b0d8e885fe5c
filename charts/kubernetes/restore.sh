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
