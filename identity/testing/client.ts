import { randomBytes, randomInt } from 'node:crypto';
import jwt from 'jsonwebtoken';
import supertest from 'supertest';

export { atOnce, tally } from '../../e2e/support/traffic';

export const PASSWORD = 'correct horse battery';
export const FRONTEND = 'http://localhost:5173';
export const ADMIN = { email: 'admin@example.edu', password: 'the first password' };

export const ENVIRONMENT = {
  HOST: '127.0.0.1',
  JWT_SECRET: 'a signing key for tests with ñ and 32 bytes or more',
  INTERNAL_SECRET: 'internal %secret "for" #tests',
  FRONTEND_URL: `${FRONTEND},http://localhost:3000`,
  ADMIN_EMAIL: ADMIN.email,
  ADMIN_DEFAULT_PASSWORD: ADMIN.password,
  BCRYPT_COST: '4',
  // Tests share a slow machine, and only those about time-outs want to meet one.
  DATABASE_TIMEOUT_MS: '30000',
  SIBLING_TIMEOUT_MS: '20000',
};

export const newEmail = () => `p${randomBytes(5).toString('hex')}@example.edu`;

/** Only ever a header's value. */
export const newAddress = () => `2001:db8:${randomInt(1, 0xffff).toString(16)}:${randomInt(1, 0xffff).toString(16)}::1`;

export const registrationForm = (overrides = {}) => ({
  email: newEmail(),
  password: PASSWORD,
  fullName: 'Ana Gómez',
  birthDate: '2003-04-05',
  relationship: 'STUDENT',
  documentType: 'CC',
  documentNumber: 1000123456,
  ...overrides,
});

export const cookieOf = (response) => /^refresh_token=([^;]*)/.exec(response.headers['set-cookie']?.[0] ?? '')?.[1];

/** What a browser keeps from a successful login. */
export function sessionOf(response) {
  expect(response.body).toHaveProperty('accessToken');
  const { accessToken: token, user } = response.body;
  return { ...user, token, cookie: cookieOf(response), claims: jwt.decode(token) };
}

/** A token as the Java service signs it, with only the six claims. */
export function javaToken({ id, email, role }, nowMs, overrides = {}) {
  const iat = Math.floor(nowMs / 1000);
  return jwt.sign(
    { sub: String(id), email, role, name: email, iat, exp: iat + 900, ...overrides },
    ENVIRONMENT.JWT_SECRET,
  );
}

/** Calls identity as the gateway does. Each request comes from a new address unless it names one. */
export function clientFor(url) {
  function call(method, path, { as, body, address = newAddress(), headers = {} } = {}) {
    const request = supertest(url)[method](`/api/identity${path}`);
    request.set({ 'x-internal-secret': ENVIRONMENT.INTERNAL_SECRET, 'x-techcup-client-address': address });
    if (as) request.set('authorization', `Bearer ${as.token}`);
    return request.set(headers).send(body);
  }
  const login = ({ email, password = PASSWORD, code }, options = {}) =>
    call('post', '/login', { ...options, body: { email, password, code } });
  const register = (form, options = {}) => call('post', '/register', { ...options, body: form });
  const logIn = async (person, options = {}) => sessionOf(await login(person, options));

  return {
    call,
    login,
    register,
    logIn,
    admin: () => logIn(ADMIN),
    newPerson: async (overrides = {}) => sessionOf(await register(registrationForm(overrides))),
    me: (as) => call('get', '/me', { as }),
    logout: (as) => call('post', '/logout', { as }),
    refresh: ({ cookie }, headers = {}) =>
      call('post', '/refresh', { headers: { cookie: `refresh_token=${cookie}`, ...headers } }),
    setRole: (as, { id }, role) => call('patch', `/users/${id}/role`, { as, body: { role } }),
    setStatus: (as, { id }, status) => call('patch', `/users/${id}/status`, { as, body: { status } }),
    forgot: ({ email }, options = {}) => call('post', '/password/forgot', { ...options, body: { email } }),
    reset: (token, newPassword, options = {}) =>
      call('post', '/password/reset', { ...options, body: { token, newPassword } }),
    invite: (as, body, options = {}) => call('post', '/invitations', { ...options, as, body }),
    accept: (token, form = {}) => call('post', '/invitations/accept', { body: registrationForm({ token, ...form }) }),
    changePassword: (as, body, options = {}) => call('post', '/password', { ...options, as, body }),
  };
}

/** A response in the words of a table: its status, and its error code if it has one. */
export const outcome = ({ status, body }) => (body?.code ? `${status} ${body.code}` : String(status));
