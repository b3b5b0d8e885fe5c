-- A registration that has no account yet. One that was cut short stays until its profile, if any, has been removed.
CREATE TABLE registrations (
  id uuid PRIMARY KEY,
  email varchar(255) NOT NULL,
  started_at timestamptz NOT NULL,
  -- While this lies ahead, a request is working on the registration, and no other may register the email.
  held_until timestamptz,
  check_after timestamptz NOT NULL,
  -- How to recognise the profile. Null until the users service is asked to make it.
  trace jsonb
);
CREATE INDEX registrations_by_email_key ON registrations (email_key(email));
