import { EVERYONE } from '../../common/revocations';

// What surrounds a dump in every restore: the job's, the command's and the local stack's. It must suit the tables of
// every release. It holds no `$$`, which Kubernetes would turn into `$`.

/**
 * What lets someone in, or is about to be sent. A signing key may have been dropped as leaked since, and identity makes
 * a new one. A dump of an earlier release lacks some of these tables.
 */
const EMPTIED_TABLES = [
  'sessions',
  'refresh_tokens',
  'known_addresses',
  'links',
  'outbox',
  'invitations',
  'signing_keys',
];

/** Longer than the longest JWT_EXPIRATION that identity accepts. */
const REVOKED_FOR = '31 days';

/** The lock makes a second restore wait for one whose command was interrupted. */
export const BEFORE_DUMP = `
SELECT pg_advisory_xact_lock(hashtextextended('techcup:restore', 0));
SET LOCAL client_min_messages = warning;
CREATE TEMPORARY TABLE issued ON COMMIT DROP AS
  SELECT format('%I.%I', schemaname, sequencename) AS name, last_value FROM pg_sequences WHERE schemaname = 'public';
DROP SCHEMA public CASCADE;
CREATE SCHEMA public;
`;

/** No id is given out twice, or a new account would inherit a lost one's teams. */
const KEEP_COUNTERS = `
SELECT setval(name, greatest(issued.last_value, restored.last_value))
FROM issued JOIN pg_sequences restored ON name = format('%I.%I', schemaname, sequencename);
`;

/**
 * The database cannot list the tokens that are about, since it has forgotten those made after the dump. So one
 * revocation ends all that were issued until now, and a new epoch makes ext-authz and Envoy start afresh. The pause
 * is because `iat` has whole seconds: the first token after the commit must not fall under that revocation.
 */
export const END_SESSIONS = `
SELECT set_config('search_path', quote_ident(current_schema()), true);
DO $end$
DECLARE
  emptied regclass;
  moment timestamptz;
BEGIN
  IF to_regclass('revocations') IS NULL THEN RAISE 'These are not the tables of identity'; END IF;
  LOCK users, sessions, refresh_tokens IN EXCLUSIVE MODE;
  FOR emptied IN SELECT to_regclass(name) FROM unnest('{${EMPTIED_TABLES.join()}}'::text[]) AS name LOOP
    IF emptied IS NOT NULL THEN EXECUTE format('DELETE FROM %s', emptied); END IF;
  END LOOP;
  moment := clock_timestamp();
  UPDATE users SET tokens_revoked_at = moment,
    token_version = greatest(token_version + 1, (extract(epoch FROM moment) * 1000)::bigint);
  DELETE FROM revocations WHERE user_id = ${EVERYONE};
  INSERT INTO revocations (subject, user_id, version, revoked_at, expires_at)
  VALUES ('user:${EVERYONE}', ${EVERYONE}, 0, moment, moment + interval '${REVOKED_FOR}');
  DELETE FROM revocation_epoch;
  INSERT INTO audit_logs (action, details, timestamp)
  VALUES ('SESSION_REVOKED', 'A restore ended every session, access token and link', moment);
  PERFORM pg_sleep(1);
END $end$;
`;

/** A dump leaves the search path empty. */
export const AFTER_DUMP = `SET LOCAL search_path = public;${KEEP_COUNTERS}${END_SESSIONS}`;
