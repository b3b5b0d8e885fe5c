import { randomUUID } from 'node:crypto';
import { newAuthenticator } from '../../../testing/authenticator';
import { startProvider } from '../../../testing/provider';
import { hiddenIn, PUBLIC_URL, useSite } from '../../testing/site';

export const PROFILE = {
  fullName: 'Ana Peña',
  birthDate: '2003-04-05',
  documentType: 'CC',
  documentNumber: '1000123456',
  relationship: 'STUDENT',
};

export const outsider = (email, claims = {}) => ({ sub: randomUUID(), email, email_verified: true, ...claims });

export const isSignedIn = async (visitor) =>
  (await visitor.send('get', '/identity')).headers.location === '/identity/account';

/** The hosted pages with a provider, and each way in as a person takes it. */
export function useWaysIn(overrides = {}) {
  const settings = { ...overrides };
  let provider;
  beforeAll(async () => {
    provider = await startProvider();
    Object.assign(settings, provider.environment);
  });
  afterAll(() => provider.close());
  const site = useSite();
  const replicas = [];
  beforeAll(async () => {
    while (replicas.length < 2) replicas.push(await site.another(settings));
  });

  const leave = async (visitor, path = '/identity/oidc') => (await visitor.send('get', path)).headers.location;
  return {
    ...site,
    replicas,
    leave,
    approve: (...args) => provider.approve(...args),
    byProvider: async (visitor, claims, path = undefined) =>
      visitor.open(provider.approve(await leave(visitor, path), claims)),

    async addPasskey(visitor, { authenticator = newAuthenticator(PUBLIC_URL), password = '' } = {}) {
      const creation = await (await visitor.open('/identity/account/passkeys')).submit('begin', { password });
      const page = await creation.submit('add', {
        name: 'Mi <celular>',
        answer: authenticator.create(hiddenIn(creation, 'add').options),
      });
      return { ...authenticator, page };
    },

    async byPasskey(visitor, authenticator, quirks = {}) {
      site.world.clock.advance(1);
      const login = await visitor.open('/identity/login');
      const answer = authenticator.get(hiddenIn(login, 'passkey').options, quirks);
      return { ...(await login.submit('passkey', { answer })), answer };
    },
  };
}
