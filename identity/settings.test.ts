import { readSettings } from '../common/settings';
import { settingsSchema } from './settings';
import { ENVIRONMENT } from './testing/client';

const VALID = {
  ...ENVIRONMENT,
  DATABASE_URL: 'postgresql://user:password@db/identity',
  USERS_SERVICE_URL: 'http://users:8082/',
  TEAMS_SERVICE_URL: 'http://teams:8083',
};

test('with no settings, it names each one that it needs: no secret has a built-in value', () => {
  const needed = ['JWT_SECRET', 'INTERNAL_SECRET', 'USERS_SERVICE_URL', 'TEAMS_SERVICE_URL', 'DATABASE_URL'];
  expect(() => readSettings(settingsSchema, {})).toThrow(needed.map((name) => `${name} is required`).join('\n'));
});

test.each([
  ['DATABASE_URL', 'jdbc:postgresql://db/identity'],
  ['DATABASE_URL', 'postgres://user:100%@db/identity'],
  ['DATABASE_URL', 'postgres://db/identity?sslmode=prefer'],
  ['DATABASE_URL', 'postgres://db/identity?sslrootcert=/ca.pem'],
  ['DATABASE_CA', '/etc/ssl/ca.pem'],
  ['JAVA_TIME_ZONE', '-05:00'],
  ['JAVA_TIME_ZONE', 'America/Atlantis'],
  ['JWT_EXPIRATION', '15m'],
  ['JWT_EXPIRATION', '900'],
  ['FRONTEND_URL', '*'],
  ['ADMIN_EMAIL', 'admin'],
  ['ADMIN_DEFAULT_PASSWORD', 'admin'],
  ['COOKIE_SAME_SITE', 'Sometimes'],
  ['DATABASE_POOL_SIZE', '0'],
])('%s=%s is refused by name', (name, value) => {
  expect(() => readSettings(settingsSchema, { ...VALID, [name]: value })).toThrow(new RegExp(`^${name} [^\\n]+$`));
});

test('a cookie that browsers would drop is refused', () => {
  const environment = { ...VALID, COOKIE_SAME_SITE: 'None', COOKIE_SECURE: 'false' };
  expect(() => readSettings(settingsSchema, environment)).toThrow('COOKIE_SAME_SITE cannot be None');
});
