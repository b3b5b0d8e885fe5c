import { summarise } from './tracing';

test.each([
  ['\n  SELECT id FROM users WHERE email = $email', 'SELECT users'],
  [`UPDATE "refresh_tokens" SET "revoked"=true WHERE "token_hash" = 'abc'`, 'UPDATE refresh_tokens'],
  ['INSERT INTO "audit_logs" ("details") VALUES ($1)', 'INSERT audit_logs'],
  [`SELECT 'typed FROM somebody' AS text`, 'SELECT'],
  ['SELECT * FROM unnest($ids)', 'SELECT'],
  ['COMMIT;', 'COMMIT'],
])('%j is shown as %j', (sql, summary) => {
  expect(summarise(sql)).toBe(summary);
});
