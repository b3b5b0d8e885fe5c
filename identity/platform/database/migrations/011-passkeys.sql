CREATE TABLE passkeys (
  -- The credential's id, in base64url.
  id text PRIMARY KEY,
  user_id bigint NOT NULL REFERENCES users ON DELETE CASCADE,
  name varchar(255) NOT NULL,
  public_key bytea NOT NULL,
  counter bigint NOT NULL,
  -- When the last challenge that it answered was made. No answer to that one, or to an older one, counts again.
  challenged_at timestamptz NOT NULL,
  created_at timestamptz NOT NULL,
  last_used_at timestamptz
);
CREATE INDEX passkeys_by_user ON passkeys (user_id);
