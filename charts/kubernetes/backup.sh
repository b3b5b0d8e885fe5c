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
