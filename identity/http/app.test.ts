import { gzipSync } from 'node:zlib';
import supertest from 'supertest';
import { ERRORS } from '../../common/errors';
import { atOnce, ENVIRONMENT, newAddress, newEmail, outcome, registrationForm } from '../testing/client';
import { until, useIdentity } from '../testing/replica';

const { world, identity } = useIdentity();

const post = (body, headers = {}) =>
  identity.call('post', '/login', { body, headers: { 'content-type': 'application/json', ...headers } });

describe('the internal secret', () => {
  test.each(['', 'wrong', `${ENVIRONMENT.INTERNAL_SECRET}x`])(
    '%j gets 403, even with a good bearer',
    async (secret) => {
      const response = await identity.me(await identity.admin()).set('x-internal-secret', secret);
      expect(outcome(response)).toBe('403 gateway_required');
    },
  );

  test('is needed on public operations too', async () => {
    await supertest(identity.url).post('/api/identity/login').send({}).expect(403);
  });
});

test('the signing key and the internal secret change in steps, and no request fails on either replica', async () => {
  const { JWT_SECRET: oldKey, INTERNAL_SECRET: oldSecret } = ENVIRONMENT;
  const [newKey, newSecret] = ['the new signing key of 32 bytes or more', 'the new internal secret'];
  const switched = { JWT_SECRET: newKey, INTERNAL_SECRET: newSecret };
  const first = await world.start({ JWT_EXTRA_SECRETS: newKey, INTERNAL_EXTRA_SECRETS: newSecret });
  const second = await world.start({ ...switched, JWT_EXTRA_SECRETS: oldKey, INTERNAL_EXTRA_SECRETS: oldSecret });
  const third = await world.start(switched);
  const [early, late] = [await first.newPerson(), await second.newPerson()];

  expect(world.siblings.callsTo('create').map(({ headers }) => headers['x-internal-secret'])).toEqual([
    oldSecret,
    newSecret,
  ]);
  await identity.me(early).expect(200);
  await second.me(early).expect(200);
  await second.askFeed('', identity.context.keys[0]).expect(200);
  for (const replica of [first, second, third]) await replica.me(late).set('x-internal-secret', newSecret).expect(200);
  await third.me(late).expect(403);
  await third.me(early).set('x-internal-secret', newSecret).expect(401);
  await third.refresh(early, { 'x-internal-secret': newSecret }).expect(200);
});

describe('errors', () => {
  test.each([
    ['es', 'es'],
    ['es-CO,es;q=0.9,en;q=0.8', 'es'],
    ['fr, es;q=0.5', 'es'],
    ['es;q=0.2, en-GB', 'en'],
    ['es;q=0', 'en'],
    ['fr', 'en'],
    ['*', 'en'],
    [';;;', 'en'],
  ])('for Accept-Language %s are in %s', async (header, language) => {
    await identity
      .login({ email: newEmail() }, { headers: { 'accept-language': header } })
      .expect('content-language', language)
      .expect(401, { error: ERRORS.invalid_credentials[language], code: 'invalid_credentials', status: 401 });
  });

  test("name every bad field at once, in the person's language", async () => {
    const form = registrationForm({
      email: undefined,
      password: 'short',
      role: 'ADMIN',
      semester: 'six',
      phone: -1,
      program: 'p'.repeat(256),
    });
    const fieldsIn = async (language) => (await identity.register(form).set('accept-language', language)).body.fields;

    expect(await fieldsIn('en')).toEqual({
      email: 'Is required.',
      password: 'Must have at least 8 characters.',
      role: 'Must be one of INVITED, PLAYER.',
      semester: 'Must be a whole number.',
      phone: 'Must be at least 0.',
      program: 'Must have at most 255 characters.',
    });
    expect(await fieldsIn('es')).toMatchObject({
      email: 'Es obligatorio.',
      password: 'Debe tener al menos 8 caracteres.',
    });
  });

  test.each([
    ['no body', undefined, {}, '400 validation_failed'],
    ['broken JSON', '{"email":', {}, '400 bad_request'],
    ['null', 'null', {}, '400 bad_request'],
    ['an array', '[]', {}, '400 validation_failed'],
    ['a NUL', '{"email":"a\\u0000","password":"p"}', {}, '400 validation_failed'],
    ['a lone surrogate in the email', '{"email":"\\ud800","password":"p"}', {}, '400 validation_failed'],
    ['a surrogate pair in the email', '{"email":"\\ud83e\\udd45","password":"p"}', {}, '401 invalid_credentials'],
    ['a lone surrogate in the password', '{"email":"a@x.co","password":"\\ud800"}', {}, '401 invalid_credentials'],
    ['a __proto__ key', '{"__proto__":{"email":"a@x.co","password":"p"}}', {}, '400 validation_failed'],
    [
      'deep nesting',
      `{"email":"a","password":"p","x":${'['.repeat(7000)}${']'.repeat(7000)}}`,
      {},
      '400 validation_failed',
    ],
    ['16 KB', '{"email":"a@x.co","password":"p"}'.padEnd(16_384), {}, '401 invalid_credentials'],
    ['a byte more', '{"email":"a@x.co","password":"p"}'.padEnd(16_385), {}, '413 body_too_large'],
    ['a form', 'email=a', { 'content-type': 'application/x-www-form-urlencoded' }, '415 unsupported_media_type'],
    ['another charset', '{}', { 'content-type': 'application/json; charset=latin1' }, '415 unsupported_media_type'],
    ['a compressed body', gzipSync('{}'), { 'content-encoding': 'gzip' }, '415 unsupported_media_type'],
  ])('a login with %s is refused in our shape', async (_, body, headers, expected) => {
    expect(outcome(await post(body, headers))).toBe(expected);
  });

  test('an unknown path gets 404, and a wrong method 405', async () => {
    for (const path of ['/nothing', '/LOGIN', '/users/1/nothing']) {
      expect(outcome(await identity.call('get', path))).toBe('404 not_found');
    }
    expect(outcome(await identity.call('get', '/users/1/role').expect('allow', 'PUT, PATCH'))).toBe(
      '405 method_not_allowed',
    );
  });
});

describe('an operator', () => {
  test("finds a request's log line by the gateway's id, with no credential in the log", async () => {
    const person = await identity.newPerson();
    await identity.refresh(person, { 'x-request-id': 'from-envoy' }).expect('x-request-id', 'from-envoy');
    await until(() => identity.logs.some(({ requestId }) => requestId === 'from-envoy'));

    expect(identity.logs.at(-1)).toMatchObject({ requestId: 'from-envoy', operation: 'refresh', status: 200 });
    expect(JSON.stringify(identity.logs)).not.toMatch(new RegExp(`${person.cookie}|${person.token}|correct horse`));
    await identity.call('get', '/nothing').expect('x-request-id', /^[\da-f-]{36}$/);
  });

  test('sees logins by outcome, latency by operation, and the pool', async () => {
    const replica = await world.start({ THROTTLE_EMAIL_ADDRESS_LIMIT: '2' });
    const [person, address] = [await replica.newPerson(), newAddress()];
    await replica.setStatus(await replica.admin(), person, 'INACTIVE');
    await replica.login(person);
    await atOnce(5, () => replica.login({ ...person, password: 'a wrong guess' }, { address }));

    expect((await supertest(replica.operationsUrl).get('/metrics')).text.split('\n')).toEqual(
      expect.arrayContaining([
        'techcup_logins_total{outcome="success"} 1',
        'techcup_logins_total{outcome="inactive"} 1',
        'techcup_logins_total{outcome="failure"} 2',
        'techcup_logins_total{outcome="throttled"} 3',
        'techcup_logins_total{outcome="unavailable"} 0',
        'techcup_http_request_duration_seconds_count{operation="register",status="201"} 1',
        'techcup_database_up 1',
        'techcup_database_connections{state="waiting"} 0',
        expect.stringMatching(/^techcup_database_connections{state="idle"} [1-9]/),
      ]),
    );
  });
});

describe('Swagger UI', () => {
  const get = (path) => supertest(identity.url).get(path);

  test.each([
    ['/swagger-ui.html', '/v3/api-docs/swagger-config'],
    ['/api/identity/swagger-ui.html', '/api/identity/v3/api-docs'],
  ])('at %s reads %s, and loads only files that we serve', async (path, source) => {
    const { text } = await get(path)
      .expect(200)
      .expect('content-security-policy', /default-src 'self'/);
    const files = [...text.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, file]) => file);

    expect(text).toContain(`url="${source}"`);
    expect(files).toHaveLength(5);
    for (const file of files) await get(file).expect(200);
  });

  test('gets a document whose operations stay on the same origin', async () => {
    const { body } = await get('/api/identity/v3/api-docs').expect(200);
    expect(body).toMatchObject({ servers: [{ url: '/' }], paths: { '/api/identity/login': { post: {} } } });
  });

  test.each(['index.html', 'package.json', '..%2F..%2Fpg%2Fpackage.json'])('does not serve %s', async (file) => {
    await identity.call('get', `/swagger-ui/${file}`).expect(404);
  });
});
