import { eventually } from '../support/http';
import { ingress, logIn, register } from './support/client';
import { allSettled, get, kubectl, podsOf, restart } from './support/kubectl';
import { operate, psql, succeed } from './support/operate';
import { deploy } from './support/project';
import { failuresDuring } from './support/traffic';

async function secret(name) {
  const { data } = await get(`secret/techcup-${name}`);
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, atob(value)]));
}

/** Rotates under load, and is killed once at each of `interruptions`. Gives the Secret before and after. */
async function rotateUnderLoad(name, { flags = [], interruptions }) {
  const args = ['secrets', 'rotate', name, ...flags];
  const before = await secret(name);
  let output = '';
  const failures = await failuresDuring(async () => {
    for (const stopAt of interruptions) {
      const run = await operate([...args, '--yes'], { stopAt });
      expect(run).toMatchObject({ status: 'SIGKILL' });
      output += run.output;
    }
    output += await succeed(args);
  });
  expect(failures).toEqual([]);
  const after = await secret(name);
  for (const value of Object.values({ before, after }).flatMap(Object.values)) expect(output).not.toContain(value);
  return { before, after };
}

test('rotating the signing key loses no request, and the old key is refused afterwards', async () => {
  const person = await register();
  const interruptions = ['Replacing', 'Step 3 of'];
  const { before, after } = await rotateUnderLoad('jwt', { flags: ['--leaked'], interruptions });
  expect(Object.keys(after)).toEqual(['FEED_CREDENTIAL', 'JWT_SECRET']);
  expect(after.JWT_SECRET).not.toBe(before.JWT_SECRET);

  expect((await ingress.get('/api/tournaments', { token: person.token })).status).toBe(401);
  const { body } = await ingress.post('/api/identity/refresh', { cookie: person.cookie });
  expect((await ingress.get('/api/tournaments', { token: body.accessToken })).status).toBe(200);
});

test('rotating the internal secret waits for the siblings, and loses no request', async () => {
  const first = await secret('internal');
  expect(await operate(['secrets', 'rotate', 'internal'], { input: 'y\nn\n' })).toMatchObject({ status: 1 });
  const { before, after } = await rotateUnderLoad('internal', { interruptions: ['Replacing'] });
  expect(before.INTERNAL_SECRET).toBe(first.INTERNAL_SECRET);
  expect(after).toEqual({ INTERNAL_SECRET: before.ROTATION_NEW });
});

test('rotating the data key makes the first one, loses no request, and leaves second factors readable', async () => {
  await kubectl(['delete', 'secret/techcup-data']);
  await restart('identity');
  await succeed(['secrets', 'rotate', 'data']);
  const person = await register();
  const enrolment = { token: person.token, json: { password: person.password } };
  expect((await ingress.post('/api/identity/factors/totp', enrolment)).status).toBe(201);

  const { before, after } = await rotateUnderLoad('data', { interruptions: ['Step 2 of'] });
  expect(after).toEqual({ DATA_KEY: expect.any(String), RETIRED_DATA_KEYS: before.DATA_KEY });
  const { token } = await logIn(person);
  // 503 would mean that its secret can no longer be read.
  const wrong = await ingress.post('/api/identity/factors/totp/confirm', { token, json: { code: '000000' } });
  expect(wrong.body.code).toBe('invalid_code');
});

test("rotating the database's password loses no request, and the old one is refused afterwards", async () => {
  const { before, after } = await rotateUnderLoad('database', { interruptions: ['Replacing', 'Step 2 of'] });
  expect(new URL(after.DATABASE_URL)).toMatchObject({ username: 'identity', password: after.POSTGRES_PASSWORD });
  expect(await psql("SELECT rolname FROM pg_roles WHERE rolname LIKE 'identity%'")).toBe('identity');

  const [{ status }] = await podsOf('identity-postgres');
  const connect = ({ POSTGRES_PASSWORD }) => psql('SELECT 1', `host=${status.podIP} password=${POSTGRES_PASSWORD}`);
  expect(await connect(after)).toBe('1');
  await expect(connect(before)).rejects.toThrow('password authentication failed');
  await logIn(await register());
});

test('prune deletes only the ConfigMaps that no kept revision uses', async () => {
  const names = async () => (await get('configmaps')).items.map(({ metadata }) => metadata.name);
  await succeed(['prune']);
  const before = await names();
  await deploy({ publicPaths: ['/for-a-while'] });
  await deploy();
  await allSettled();
  const [added] = (await names()).filter((name) => !before.includes(name));
  await succeed(['prune']);
  expect(await names()).toContain(added);

  const { metadata } = (await get('replicasets')).items.find((set) => JSON.stringify(set.spec).includes(added));
  await kubectl(['delete', `replicaset/${metadata.name}`]);
  expect(await operate(['prune'], { input: 'n\n' })).toMatchObject({
    status: 1,
    output: expect.stringContaining(added),
  });
  await eventually(async () => {
    await succeed(['prune']);
    expect(await names()).toEqual(before);
  });
});
