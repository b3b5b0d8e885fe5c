import fc from 'fast-check';
import { listUsers } from '../../core/accounts/search';
import { outcome } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity();

const NAMES = ['Ana María Peña', 'Luis Pen\u0303a', '100% Real', 'a_b', "D'Arcy \\ Weiß", 'ŁUKASZ', 'Ольга', '李😀'];

let admin;
beforeAll(async () => {
  admin = await identity.admin();
  // With these before them, a page of up to three can reach the named people only through the index.
  await world.sql(
    `INSERT INTO users (email, password, role, status, name)
     SELECT 'n' || n || '@crowd.edu', 'x', (ARRAY['PLAYER', 'USER', 'INVITED', 'CAPTAIN'])[1 + n % 4],
       CASE WHEN n % 7 = 0 THEN 'INACTIVE' WHEN n % 7 > 1 THEN 'ACTIVE' END, md5(n::text)
     FROM generate_series(1, 1500) n`,
  );
  await world.sql(
    `INSERT INTO users (email, password, role, status, name)
     SELECT 'Núñez' || n || '@x.co', 'x', 'REFEREE', 'ACTIVE', name FROM unnest($1::text[]) WITH ORDINALITY AS _ (name, n)`,
    [NAMES],
  );
});

const ask = (path, as = admin) => identity.call('get', path, { as });
const names = async (query) => (await ask('/users').query(query).expect(200)).body.map(({ name }) => name);

test.each([
  ['pena', [0, 1]],
  ['PEÑA', [0, 1]],
  ['pen\u0303a', [0, 1]],
  ['  peña   ana ', [0]],
  ['nunez3@', [2]],
  ['%', [2]],
  ['_', [3]],
  ["d'arcy", [4]],
  ['d’arcy', [4]],
  ['\\', [4]],
  ['weiss', [4]],
  ['lukasz', [5]],
  ['ОЛЬГ', [6]],
  ['😀', [7]],
  ["':* | !x", []],
  ['zq', []],
])('%j finds the same people with and without the index', async (q, places) => {
  const expected = places.map((place) => NAMES[place]);
  expect([await names({ q }), await names({ q, limit: 3 })]).toEqual([expected, expected]);
});

test('an email is matched whole, and an empty search leaves everyone', async () => {
  expect(await names({ email: 'NÚÑEZ1@X.CO' })).toEqual([NAMES[0]]);
  expect(await names({ email: 'ez1@x.co' })).toEqual([]);
  expect(await names({ q: '' })).toHaveLength(1509);
  expect(await names({ q: 'crowd' })).toHaveLength(1500);
  expect(await names({ role: 'referee', status: 'active' })).toEqual(NAMES);
});

test('any page of any search is what reading everyone would give', async () => {
  const everyone = (await ask('/users')).body.filter(({ email }) => email.endsWith('@crowd.edu'));
  const optional = (...values) => fc.constantFrom(undefined, ...values);
  const queries = fc.record({
    q: fc.stringMatching(/^[0-9]{1,4}( [a-f][0-9])? crowd$/),
    role: optional('PLAYER', 'INVITED'),
    status: optional('ACTIVE', 'INACTIVE'),
    after: fc.constantFrom(-1, everyone[600].id, everyone[1400].id),
    limit: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.asyncProperty(queries, async (query) => {
    const { q, role, status, after, limit } = query;
    const matches = everyone
      .filter((user) => user.id > after && user.role === (role ?? user.role) && user.status === (status ?? user.status))
      .filter(({ name, email }) => q.split(' ').every((word) => `${name} ${email}`.includes(word)));
    expect(await listUsers(identity.context.database, query)).toEqual(matches.slice(0, limit));
  });
  await fc.assert(property, { seed: 8, numRuns: 100 });
});

test.each([{ q: 'nul\0' }, { q: 'x'.repeat(256) }, { role: 'BOSS' }, { status: 'GONE' }])(
  '%j gets 400 that names the parameter',
  async (query) => {
    expect(Object.keys((await ask('/users').query(query).expect(400)).body.fields)).toEqual(Object.keys(query));
  },
);

test('only an admin reads a user and their sessions', async () => {
  const person = await identity.newPerson();
  const path = `/users/${person.id}`;
  expect((await ask(path)).body).toMatchObject({ email: person.email, status: 'ACTIVE', emailVerified: false });
  expect((await ask(`${path}/sessions`)).body).toMatchObject([{ id: person.claims.sid, current: false }]);
  for (const rest of ['', '/sessions']) {
    expect(outcome(await ask(path + rest, person))).toBe('403 forbidden');
    expect(outcome(await ask(`/users/987654${rest}`))).toBe('404 user_not_found');
  }
});
