import type { Configuration } from 'openid-client';
import type { Settings } from '../../settings';
import { Refusal } from '../refusal';
import { readClaims, type OutsidePerson } from './claims';

const TIMEOUT_SECONDS = 8;

/** What ties the provider's answer to the browser that set out. */
export type Checks = Record<'state' | 'nonce' | 'verifier', string>;

export interface Provider {
  /** Where the browser goes to sign in. */
  addressFor(checks: Checks): Promise<URL>;
  /** Trades the code in the query with which the browser came back. */
  identify(query: URLSearchParams, checks: Checks): Promise<OutsidePerson>;
}

export const CALLBACK_PATH = '/identity/oidc/callback';

export function createProvider(
  settings: Pick<Settings, 'PUBLIC_URL' | `OIDC_${'ISSUER' | 'CLIENT_ID' | 'CLIENT_SECRET'}`>,
): Provider | undefined {
  const { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: clientId, OIDC_CLIENT_SECRET: secret, PUBLIC_URL } = settings;
  if (!issuer || !clientId || !secret || !PUBLIC_URL) return undefined;
  const callback = PUBLIC_URL + CALLBACK_PATH;
  let discovered: Configuration | undefined;

  // At the first use, so that a provider that is down keeps nothing else from starting.
  const connect = async () => {
    const library = await import('openid-client');
    const execute = [library.enableNonRepudiationChecks];
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- The settings allow plain HTTP on loopback alone.
    if (issuer.startsWith('http:')) execute.push(library.allowInsecureRequests);
    discovered ??= await library
      .discovery(new URL(issuer), clientId, secret, undefined, { execute, timeout: TIMEOUT_SECONDS })
      .catch((cause: unknown) => {
        throw new Refusal('service_unavailable', { cause: new Error('OIDC_ISSUER could not be read', { cause }) });
      });
    return { library, configuration: discovered };
  };

  return {
    async addressFor({ state, nonce, verifier }) {
      const { library, configuration } = await connect();
      return library.buildAuthorizationUrl(configuration, {
        redirect_uri: callback,
        scope: 'openid email profile',
        state,
        nonce,
        code_challenge: await library.calculatePKCECodeChallenge(verifier),
        code_challenge_method: 'S256',
      });
    },

    async identify(query, { state, nonce, verifier }) {
      const { library, configuration } = await connect();
      try {
        const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
        const tokens = await library.authorizationCodeGrant(
          configuration,
          new URL(`${callback}?${query.toString()}`),
          checks,
        );
        const claims = tokens.claims();
        if (!claims) throw new Error('The provider gave no ID token');
        const asksForMore = claims.email === undefined && configuration.serverMetadata().userinfo_endpoint;
        const more = asksForMore ? await library.fetchUserInfo(configuration, tokens.access_token, claims.sub) : {};
        return readClaims({ ...more, ...claims }, issuer);
      } catch (cause) {
        throw new Refusal('outside_sign_in_failed', { cause });
      }
    },
  };
}
