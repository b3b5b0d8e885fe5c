import { predates } from '../../../common/revocations';
import { hashToken } from '../sessions/tokens';
import { atOnce, javaToken } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity();

function withProfileId(id) {
  world.siblings.faults.create = (_, response) => response.json({ id });
  return identity.newPerson();
}

const isNumberedApart = (id) => id >= 1_000_000_000 && id < 1_000_001_000;

test("the first admin has no profile, and leaves the first profile's id to its owner", async () => {
  expect((await identity.admin()).id).toBe(1_000_000_000);
  expect(await withProfileId(1)).toMatchObject({ id: 1, claims: { sub: '1' } });
  expect((await identity.feed()).entries).toEqual([]);
});

test('an id that several profiles claim at once goes to one account, and the rest are numbered apart', async () => {
  const ids = (await atOnce(4, () => withProfileId(2))).map(({ id }) => id);
  expect(ids.filter((id) => !isNumberedApart(id))).toEqual([2]);
});

test.each([0, 1_000_500_000, '900719925474099312'])('a profile numbered %s does not name its account', async (id) => {
  expect(isNumberedApart((await withProfileId(id)).id)).toBe(true);
});

test("an insert without an id, as the previous release's, takes none that a profile will get", async () => {
  const insert = "INSERT INTO users (email, password, role) VALUES ('old@x.co', '', 'PLAYER') RETURNING id::float";
  expect(isNumberedApart((await world.sql(insert))[0].id)).toBe(true);
  expect((await withProfileId(3)).id).toBe(3);
});

test("an id that comes round again does not bring its last owner's tokens to life", async () => {
  const gone = await withProfileId(50);
  const sixClaims = { token: javaToken(gone, world.clock.now()) };
  await world.sql('DELETE FROM users WHERE id = 50');
  // The Java service's table has no foreign key.
  await world.sql('ALTER TABLE refresh_tokens DROP CONSTRAINT refresh_tokens_user_id_fkey');
  await world.sql(
    `INSERT INTO refresh_tokens (token_hash, user_id, created_at, expires_at, revoked)
     VALUES ($1, 50, now(), now() + interval '1 day', false)`,
    [hashToken(gone.cookie)],
  );

  const heir = await withProfileId(50);
  expect(heir.id).toBe(50);
  for (const old of [identity.me(gone), identity.me(sixClaims), identity.refresh(gone)]) await old.expect(401);
  const entry = (await identity.feed()).entries.find(({ userId }) => userId === '50');
  expect([predates(gone.claims, entry), predates(heir.claims, entry)]).toEqual([true, false]);
  await identity.me(heir).expect(200);
  await identity.refresh(heir).expect(200);
});

test('an id beyond the reserved range is taken too', async () => {
  expect((await withProfileId(1_797_818_400_000)).id).toBe(1_797_818_400_000);
});
