-- Keyed on what the provider never gives to anyone else. The email is only for showing.
CREATE TABLE outside_accounts (
  issuer text,
  subject text,
  user_id bigint NOT NULL REFERENCES users ON DELETE CASCADE,
  email text,
  PRIMARY KEY (issuer, subject)
);
CREATE INDEX outside_accounts_by_user ON outside_accounts (user_id);
