-- The keys whose tokens are accepted. A replica keeps moving expires_at of the key with which it signs past the end of
-- its tokens, so a key leaves by itself once nobody has signed with it for that long.
CREATE TABLE signing_keys (
  -- 'HS256' stands for JWT_SECRET and its extras, which are not stored.
  id text PRIMARY KEY,
  public_key text,
  -- Sealed under DATA_KEY.
  private_key text,
  signs_from timestamptz NOT NULL,
  expires_at timestamptz NOT NULL
);

-- Whatever served these accounts until now signed with JWT_SECRET.
INSERT INTO signing_keys (id, signs_from, expires_at)
SELECT 'HS256', 'epoch', greatest(now(), (SELECT max(access_expires_at) FROM sessions)) + interval '15 minutes'
WHERE EXISTS (SELECT FROM users);
