import { createPublicKey } from 'node:crypto';
import jwt from 'jsonwebtoken';
import supertest from 'supertest';
import { VERIFICATION } from '../../../common/revocations';
import { resealAll, rotateKey } from '../../features/keys/commands';
import { ENVIRONMENT, PASSWORD } from '../../testing/client';
import { enrol, nextCode } from '../../testing/codes';
import { createWorld } from '../../testing/replica';

const [MINUTE, DAY] = [60_000, 86_400_000];
const [DATA_KEY, NEXT_DATA_KEY] = ['the key that encrypts what is stored', 'the key that takes the other’s place'];
const RS256 = { JWT_ALGORITHM: 'RS256', DATA_KEY };

let world;
beforeEach(async () => (world = await createWorld()));
afterEach(() => world.close());

const headerOf = (token) => jwt.decode(token, { complete: true }).header;
const keySetOf = async ({ url }) => (await supertest(url).get('/.well-known/jwks.json').expect(200)).body;
const published = async (replica) => (await keySetOf(replica)).keys.map(({ kid }) => kid);
const faultOf = ({ context }, token) => context.signingKeys.verify(`Bearer ${token}`).fault;

/** It outlives the test, so that only its key can end it. */
const tokenFrom = ({ context }) =>
  context.signingKeys.sign({ sub: '7', email: 'a@x.co', role: 'PLAYER', iat: 1, exp: 4_000_000_000 });

async function pass(ms, ...replicas) {
  world.clock.advance(ms);
  for (const { context } of replicas) await context.signingKeys.refresh();
}

test('under HS256 the key set is empty, and only a follower may ask about a token', async () => {
  const identity = await world.start();
  expect(await keySetOf(identity)).toEqual({ keys: [] });
  const ask = supertest(identity.operationsUrl).get(VERIFICATION.path);
  await ask.set(VERIFICATION.header, `Bearer ${tokenFrom(identity)}`).expect(401);
});

test('a new RS256 system publishes the public half alone, stores no plain key, and never accepts JWT_SECRET', async () => {
  const identity = await world.start(RS256);
  const token = tokenFrom(identity);
  const { keys } = await keySetOf(identity);
  expect(keys).toEqual([
    { kty: 'RSA', n: expect.any(String), e: 'AQAB', kid: headerOf(token).kid, alg: 'RS256', use: 'sig' },
  ]);
  const claims = jwt.verify(token, createPublicKey({ key: keys[0], format: 'jwk' }));
  expect(faultOf(identity, jwt.sign(claims, ENVIRONMENT.JWT_SECRET))).toBe('invalid_token');
  expect((await identity.feed()).keys).toEqual({ publicKeys: [expect.stringContaining('PUBLIC KEY')], secretIds: [] });
  expect(JSON.stringify(await world.sql('SELECT * FROM signing_keys'))).not.toContain('PRIVATE');
});

test('on schedule a key is published 15 minutes before it signs, and the old one outlasts its tokens', async () => {
  const identity = await world.start({ ...RS256, JWT_KEY_ROTATION_DAYS: '2' });
  const old = tokenFrom(identity);
  await pass(2 * DAY - 16 * MINUTE, identity);
  expect(await published(identity)).toEqual([headerOf(old).kid]);
  await pass(2 * MINUTE, identity);
  const [next] = await published(identity);
  await pass(15 * MINUTE - 1, identity);
  expect(headerOf(tokenFrom(identity)).kid).toBe(headerOf(old).kid);
  await pass(1, identity);
  expect(headerOf(tokenFrom(identity)).kid).toBe(next);
  await pass(15 * MINUTE, identity);
  expect(faultOf(identity, old)).toBeUndefined();
  await pass(3 * MINUTE, identity);
  expect([faultOf(identity, old), await published(identity)]).toEqual(['invalid_token', [next]]);
});

test('HS256 is accepted for as long as any replica signs with it, and one lifetime more', async () => {
  const before = await world.start();
  const after = await world.start(RS256);
  const [hs256, rs256] = [before, after].map(tokenFrom);
  for (let n = 0; n < 6; n++) await pass(10 * MINUTE, after, before);
  expect([faultOf(after, hs256), faultOf(before, rs256)]).toEqual([undefined, undefined]);
  await before.close();
  await pass(15 * MINUTE, after);
  expect(faultOf(after, hs256)).toBeUndefined();
  await pass(3 * MINUTE, after);
  expect([faultOf(after, hs256), (await after.feed()).keys.secretIds]).toEqual(['invalid_token', []]);
});

test('a key that a restore took away, or that no data key opens, is replaced', async () => {
  const identity = await world.start(RS256);
  const lost = tokenFrom(identity);
  await world.sql('DELETE FROM signing_keys');
  await pass(0, identity);
  expect([lost, tokenFrom(identity)].map((token) => faultOf(identity, token))).toEqual(['invalid_token', undefined]);

  const stranger = await world.start({ ...RS256, DATA_KEY: NEXT_DATA_KEY });
  await pass(0, identity);
  expect([faultOf(identity, tokenFrom(stranger)), faultOf(stranger, tokenFrom(identity))]).toEqual([
    undefined,
    undefined,
  ]);
  expect(stranger.logs).toContainEqual(
    expect.objectContaining({ level: 'warn', msg: expect.stringContaining('DATA_KEY') }),
  );
});

test('`keys rotate` refuses under HS256, and with a data key that is not identity’s', async () => {
  const rotate = (key) => rotateKey({ ...world.environment, DATA_KEY: key }, {});
  await world.start();
  await expect(rotate(DATA_KEY)).rejects.toThrow('no RS256 key');
  await world.start(RS256);
  await expect(rotate(NEXT_DATA_KEY)).rejects.toThrow("DATA_KEY is not identity's");
});

test('`keys reseal` fails while it lacks the old data key, and afterwards that key is not needed', async () => {
  const identity = await world.start(RS256);
  const ana = await enrol(world, identity, await identity.newPerson());
  const luis = await identity.newPerson();
  const { body: offer } = await identity.call('post', '/factors/totp', { as: luis, body: { password: PASSWORD } });

  const next = { ...world.environment, ...RS256, DATA_KEY: NEXT_DATA_KEY };
  await expect(resealAll(next)).rejects.toThrow(`totp:${luis.id}, totp:${ana.id} (3 in all)`);
  expect(await resealAll({ ...next, DATA_EXTRA_KEYS: DATA_KEY })).toBe(3);
  expect(await resealAll(next)).toBe(0);

  const after = await world.start(next);
  expect(tokenFrom(after)).toBe(tokenFrom(identity));
  await after.login({ ...ana, code: nextCode(world, ana) }).expect(200);
  await after.call('post', '/factors/totp/confirm', { as: luis, body: { code: nextCode(world, offer) } }).expect(200);
});
