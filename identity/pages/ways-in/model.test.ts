import fc from 'fast-check';
import { newEmail, PASSWORD, sessionOf } from '../../testing/client';
import { tokenOf } from '../../testing/mail';
import { visitorOf } from '../testing/visitor';
import { isSignedIn, outsider, useWaysIn } from './testing/ways';

const { identity, replicas, nextCode, addPasskey, byPasskey, byProvider } = useWaysIn({
  MFA_REQUIRED_ROLES: 'REFEREE',
});

const ROLE = fc.constantFrom('PLAYER', 'REFEREE');
const step = fc.record({
  kind: fc.constantFrom(
    ...'api api password password passkey oidc oidc enrol addPasskey removeTotp reset setRole setRole logout clear'.split(
      ' ',
    ),
  ),
  replica: fc.nat(1),
  // Whether the person goes on to the second step, when one is asked for.
  completes: fc.boolean(),
  role: ROLE,
});

/** One person. Each session that they were ever given is kept, with whether it showed a second factor. */
function createModel({ email, admin, role }) {
  const state = { role, secret: undefined, passkey: undefined };
  const sessions = [];
  const claims = outsider(email);
  const id = async () => (await identity.context.database.users.findOne({ where: { email } })).id;
  const asAdmin = async (replica, method, path, body = undefined) =>
    replica.call(method, `/users/${await id()}${path}`, { as: admin, body });

  function holdGrant(reply, passedFactor) {
    if (!reply.ok) return;
    const session = { passedFactor, tokens: sessionOf(reply) };
    session.works = async (replica) => {
      const [me, renewed] = [await replica.me(session.tokens), await replica.refresh(session.tokens)];
      if (renewed.ok) session.tokens = sessionOf(renewed);
      return me.ok || renewed.ok;
    };
    sessions.push(session);
  }

  /** Takes a way in on the pages, and the second step if one is shown. The browser is kept even if it got nowhere. */
  async function onPages(replica, completes, takeWay, passedFactor = false) {
    const browser = visitorOf(replica);
    const page = await takeWay(browser);
    const { _form, secret } = page.forms.find(({ hidden }) => hidden.ticket)?.hidden ?? {};
    if (_form && completes) {
      const { status } = await page.submit(_form, { code: nextCode(secret ?? state.secret) });
      expect(status).toBe(200);
      state.secret = secret ?? state.secret;
      passedFactor = true;
    }
    sessions.push({ passedFactor, browser, works: () => isSignedIn(browser) });
  }

  async function live(kind) {
    for (const session of sessions.toReversed())
      if (session[kind] && (await session.works(replicas[0]))) return session;
  }

  const steps = {
    async api({ replica, completes }) {
      const code = completes && state.secret ? nextCode(state.secret) : undefined;
      const reply = await replica.login({ email, code });
      expect(reply.ok).toBe(state.secret ? completes : state.role !== 'REFEREE');
      holdGrant(reply, code !== undefined);
    },
    password: ({ replica, completes }) => onPages(replica, completes, (browser) => browser.signIn({ email })),
    passkey: ({ replica, completes }) =>
      state.passkey && onPages(replica, completes, (browser) => byPasskey(browser, state.passkey), true),
    async oidc({ replica, completes }) {
      const page = await byProvider(visitorOf(replica), claims);
      if (page.path.endsWith('/join')) {
        await page.submit('link', { email, password: PASSWORD, code: state.secret ? nextCode(state.secret) : '' });
      }
      await onPages(replica, completes, (browser) => byProvider(browser, claims));
    },
    async enrol({ replica }) {
      const session = await live('tokens');
      if (!session) return;
      const post = (path, body) => replica.call('post', `/factors/totp${path}`, { as: session.tokens, body });
      state.secret = (await post('', { password: PASSWORD }).expect(201)).body.secret;
      await post('/confirm', { code: nextCode(state.secret) }).expect(200);
      session.passedFactor = true;
    },
    async addPasskey() {
      const session = await live('browser');
      if (session) state.passkey = await addPasskey(session.browser, { password: PASSWORD });
    },
    async removeTotp({ replica }) {
      const as = (await live('tokens'))?.tokens;
      if ((await replica.call('post', '/factors/totp/remove', { as, body: { password: PASSWORD } })).ok)
        state.secret = undefined;
    },
    async reset({ replica }) {
      await replica.reset(tokenOf((await asAdmin(replica, 'post', '/password-reset')).body.link), PASSWORD).expect(204);
    },
    async setRole({ replica, role }) {
      state.role = (await asAdmin(replica, 'patch', '/role', { role })).body.role;
    },
    logout: async ({ replica }) => replica.logout((await live('tokens'))?.tokens),
    async clear({ replica }) {
      await asAdmin(replica, 'delete', '/factors');
      Object.assign(state, { secret: undefined, passkey: undefined });
    },
  };

  async function skippers(replica) {
    const needsFactor = state.secret !== undefined || state.role === 'REFEREE';
    const suspects = needsFactor ? sessions.filter(({ passedFactor }) => !passedFactor) : [];
    return (await Promise.all(suspects.map(({ works }) => works(replica)))).filter(Boolean).length;
  }
  return { steps, holdGrant, skippers };
}

test('over any history on two replicas, no session that skipped a required factor works', async () => {
  await fc.assert(
    fc.asyncProperty(ROLE, fc.array(step, { minLength: 10, maxLength: 16 }), async (role, history) => {
      const [admin, email] = [await identity.admin(), newEmail()];
      const { steps, holdGrant, skippers } = createModel({ email, admin, role });
      const { link } = (await replicas[0].invite(admin, { email, role })).body;
      holdGrant(await replicas[1].accept(tokenOf(link)), false);
      for (const next of history) {
        await steps[next.kind]({ ...next, replica: replicas[next.replica] });
        expect(await skippers(replicas[1 - next.replica])).toBe(0);
      }
    }),
    { seed: 2026, numRuns: 20, endOnFailure: true },
  );
}, 300_000);
