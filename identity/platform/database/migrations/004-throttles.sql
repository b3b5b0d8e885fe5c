-- One row for each attempt in each bucket that counts it. A pending attempt's outcome is not known yet.
CREATE TABLE throttle_attempts (
  attempt uuid,
  bucket text COLLATE "C",
  pending boolean NOT NULL,
  expires_at timestamptz NOT NULL,
  PRIMARY KEY (attempt, bucket)
);
CREATE INDEX throttle_attempts_by_bucket ON throttle_attempts (bucket, expires_at);
CREATE INDEX throttle_attempts_by_expiry ON throttle_attempts (expires_at);

-- Each email and address from which a login has succeeded.
CREATE TABLE known_addresses (
  bucket text COLLATE "C" PRIMARY KEY,
  expires_at timestamptz NOT NULL
);
CREATE INDEX known_addresses_by_expiry ON known_addresses (expires_at);

-- Counts an attempt in all of its buckets or in none. When it is refused, retry_at says when there will be room, or is
-- null if only pending attempts are in the way. It is a function so that a whole campus's lock is held for no round trip.
CREATE FUNCTION admit_attempt(
  new_attempt uuid, rules jsonb, asked_at timestamptz, pending_until timestamptz,
  OUT admitted boolean, OUT retry_at timestamptz
) LANGUAGE plpgsql AS $$
DECLARE
  rule record;
  taken integer;
  settled timestamptz[];
BEGIN
  admitted := true;
  FOR rule IN
    SELECT * FROM jsonb_to_recordset(rules) AS (bucket text, "limit" integer, "waivedFor" text) ORDER BY bucket
  LOOP
    PERFORM pg_advisory_xact_lock(hashtextextended('techcup:throttle:' || rule.bucket, 0));
    SELECT count(*), array_agg(expires_at ORDER BY expires_at DESC) FILTER (WHERE NOT pending) INTO taken, settled
    FROM throttle_attempts WHERE bucket = rule.bucket AND expires_at > asked_at;
    CONTINUE WHEN taken < rule."limit";
    CONTINUE WHEN EXISTS (SELECT FROM known_addresses WHERE bucket = rule."waivedFor" AND expires_at > asked_at);
    admitted := false;
    retry_at := greatest(retry_at, settled[rule."limit"]);
  END LOOP;

  IF admitted THEN
    -- The locks need not wait for the disk: whatever follows an admission commits after it.
    PERFORM set_config('synchronous_commit', 'off', true);
    INSERT INTO throttle_attempts (attempt, bucket, pending, expires_at)
    SELECT new_attempt, bucket, pending_until IS NOT NULL, coalesce(pending_until, "countsUntil")
    FROM jsonb_to_recordset(rules) AS (bucket text, "countsUntil" timestamptz);
  END IF;
END $$;
