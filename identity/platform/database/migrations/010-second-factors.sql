-- On the user's row, so that the lock which orders a user's sessions orders their codes too.
ALTER TABLE users
  -- Both are sealed with DATA_KEY. The pending one counts for nothing until a code confirms it.
  ADD totp_secret text,
  ADD totp_pending_secret text,
  -- The time step of the last code that was accepted.
  ADD totp_last_step bigint,
  ADD recovery_code_hashes text[];
