import type { Client, Context } from '../../core/context';
import { findLinkedAccount } from '../../core/credentials/outside-accounts';
import { LIFETIME_MS, mintLink } from '../../core/links/links';
import { completeSignIn, type SignInOutcome } from '../../core/sessions/sign-in';
import { randomToken } from '../../core/sessions/tokens';
import { countLogin } from '../../platform/metrics';
import type { Checks, Provider } from '../../platform/oidc/provider';
import { notConfigured } from '../../platform/refusal';

function providerOf({ provider }: Context): Provider {
  if (!provider) throw notConfigured('OIDC_ISSUER');
  return provider;
}

/** The browser goes to the address, and must bring the checks back. */
export async function leaveForProvider(context: Context): Promise<{ address: URL; checks: Checks }> {
  const checks = { state: randomToken(), nonce: randomToken(), verifier: randomToken() };
  return { address: await providerOf(context).addressFor(checks), checks };
}

/** An email never finds an account. Someone who is not linked gets a token, with which to join or to link. */
export async function returnFromProvider(
  context: Context,
  { query, checks, client }: { query: URLSearchParams; checks: Checks; client: Client },
): Promise<SignInOutcome | { newcomer: string }> {
  const person = await providerOf(context).identify(query, checks);
  const account = await findLinkedAccount(context.database, person);
  if (account) return countLogin(context.metrics, completeSignIn(context, { account, client, method: 'oidc' }));
  const expiresAt = new Date(context.now() + LIFETIME_MS.outside);
  return { newcomer: await mintLink(context, { purpose: 'outside', data: person, expiresAt }) };
}
