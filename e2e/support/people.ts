import { randomUUID } from 'node:crypto';
import { ADMIN, FRONTEND } from './stack';

/** Settings for a test that makes many accounts and is not about what that costs. */
export const CHEAP_ACCOUNTS = { BCRYPT_COST: '4', THROTTLE_REGISTER_LIMIT: '0' };

/** What a browser adds to a request from the frontend. */
export const FROM_BROWSER = { headers: { origin: FRONTEND } };

export const registrationForm = (fields = {}) => ({
  email: `${randomUUID()}@x.co`,
  password: 'a password of one’s own',
  fullName: 'Ana Pérez',
  birthDate: '2001-02-03',
  relationship: 'STUDENT',
  documentType: 'CC',
  documentNumber: 1020304050,
  ...fields,
});

/** A session is a person's `id`, `email`, `role` and `password`, with an access `token` and a refresh `cookie`. */
export function sessionOf(response, { password }) {
  expect(response.body).toHaveProperty('accessToken');
  return { ...response.body.user, password, token: response.body.accessToken, cookie: response.cookie };
}

export async function register(system, fields?, request?) {
  const json = registrationForm(fields);
  return sessionOf(await system.post('/api/identity/register', { json, ...request }), json);
}

export const tryLogIn = (system, { email, password }, request?) =>
  system.post('/api/identity/login', { json: { email, password }, ...request });

export const logIn = async (system, person, request?) => sessionOf(await tryLogIn(system, person, request), person);

export const tryRefresh = (system, { cookie }, request?) =>
  system.post('/api/identity/refresh', { cookie, ...request });

export const refresh = async (system, session, request?) =>
  sessionOf(await tryRefresh(system, session, request), session);

export async function logOut(system, { token }) {
  expect((await system.post('/api/identity/logout', { token })).status).toBe(204);
}

/** As the admin sees it, newest first. */
export async function auditLog(system, filter) {
  const { token } = await logIn(system, ADMIN);
  return (await system.get(`/api/identity/audit-logs?${new URLSearchParams(filter)}`, { token })).body.items;
}
