import fc from 'fast-check';
import { predates } from '../../../common/revocations';
import { FRONTEND, sessionOf } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity();
const LEEWAY_MS = 10_000;

const pick = fc.nat(20);
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('login') }) },
  { weight: 8, arbitrary: fc.record({ kind: fc.constant('refresh'), age: fc.nat(3), fromBrowser: fc.boolean() }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('wait'), ms: fc.constantFrom(1, 4000, LEEWAY_MS, 12_000) }) },
  fc.record({ kind: fc.constantFrom('logout', 'promote', 'endSession'), pick }),
  fc.record({ kind: fc.constant('setRole'), role: fc.constantFrom('INVITED', 'PLAYER', 'REFEREE') }),
  fc.record({ kind: fc.constant('setStatus'), active: fc.constantFrom(true, true, false) }),
);

/** One person as the rules describe them. A grant is the access token and the cookie of one reply. */
function createModel(person, admin) {
  const state = { role: 'INVITED', active: true };
  const grants = [];
  const hold = (tokens, session) => grants.push({ ...tokens, session, issuedAt: world.clock.now(), revoked: false });
  const works = (grant) => !grant.revoked && !grant.session.ended;
  const endAll = () => grants.forEach((grant) => (grant.session.ended = true));
  hold(person, { ended: false });

  const steps = {
    wait: ({ ms }) => world.clock.advance(ms),
    async login() {
      const reply = await identity.login(person).expect(state.active ? 200 : 403);
      if (reply.ok) hold(sessionOf(reply), { ended: false });
    },
    async refresh({ age, fromBrowser }) {
      const grant = grants.at(-1 - (age % grants.length));
      const { session, rotatedAt } = grant;
      const now = world.clock.now();
      if (now - rotatedAt >= LEEWAY_MS) session.ended = true;
      const accepted = !session.ended && (rotatedAt === undefined || fromBrowser);
      const reply = await identity.refresh(grant, fromBrowser ? { origin: FRONTEND } : {}).expect(accepted ? 200 : 401);
      if (!accepted) return;
      const superseded = grants.filter((other) => other.session === session && now - other.issuedAt > LEEWAY_MS);
      for (const used of [grant, ...superseded]) used.rotatedAt ??= now;
      expect(reply.body.user.role).toBe(state.role);
      hold(sessionOf(reply), session);
    },
    async logout({ pick }) {
      const grant = grants[pick % grants.length];
      if ((await identity.logout(grant).expect(works(grant) ? 204 : 401)).ok) endAll();
    },
    async endSession({ pick }) {
      const [as, { session, claims }] = [grants.at(-1), grants[pick % grants.length]];
      const ifAllowed = session.ended ? 404 : 204;
      const reply = await identity
        .call('delete', `/sessions/${claims.sid}`, { as })
        .expect(works(as) ? ifAllowed : 401);
      if (reply.ok) session.ended = true;
    },
    async promote({ pick }) {
      const grant = grants[pick % grants.length];
      const ifAllowed = state.role === 'INVITED' ? 200 : 403;
      if ((await identity.setRole(grant, person, 'PLAYER').expect(works(grant) ? ifAllowed : 401)).ok)
        state.role = 'PLAYER';
    },
    async setRole({ role }) {
      await identity.setRole(admin, person, role).expect(200);
      if (role !== state.role) grants.forEach((grant) => (grant.revoked = true));
      state.role = role;
    },
    async setStatus({ active }) {
      await identity.setStatus(admin, person, active ? 'ACTIVE' : 'INACTIVE').expect(200);
      if (!active) endAll();
      state.active = active;
    },
  };
  return { steps, grants, works };
}

const revokes = (entry, claims) =>
  entry.kind === 'user' ? entry.userId === claims.sub && predates(claims, entry) : entry.sessionId === claims.sid;

test('over any history, identity and a follower of its feed accept exactly the tokens that the rules do', async () => {
  let { cursor } = await identity.feed();
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 25, size: 'max' }), async (history) => {
      const { steps, grants, works } = createModel(await identity.newPerson(), await identity.admin());
      const heard = [];
      for (const next of history) {
        await steps[next.kind](next);
        const page = await identity.feed(cursor);
        cursor = page.cursor;
        heard.push(...page.entries);
        expect(grants.map(({ claims }) => !heard.some((entry) => revokes(entry, claims)))).toEqual(grants.map(works));
      }
      for (const grant of grants) await identity.me(grant).expect(works(grant) ? 200 : 401);
    }),
    { seed: 2026, numRuns: 40 },
  );
}, 180_000);
