import type { AuthenticationResponseJSON, PublicKeyCredentialRequestOptionsJSON } from '@simplewebauthn/server';
import { findAccount } from '../../core/accounts/account';
import type { Client, Context } from '../../core/context';
import { findPasskey, spendChallenge } from '../../core/credentials/passkeys';
import { completeSignIn, type SignInOutcome } from '../../core/sessions/sign-in';
import { countLogin } from '../../platform/metrics';
import { Refusal } from '../../platform/refusal';
import { makeChallenge } from './challenge';
import { expectations, requireHost, withLibrary } from './webauthn';

const USE = 'sign in';

export const signInOptions = (context: Context): PublicKeyCredentialRequestOptionsJSON => ({
  rpId: requireHost(context.settings),
  challenge: makeChallenge(context, USE),
  userVerification: 'required',
});

function parse(answer: string): AuthenticationResponseJSON {
  try {
    const response = JSON.parse(answer) as AuthenticationResponseJSON;
    if (typeof response.id === 'string' && /^[\w-]+$/.test(response.id)) return response;
  } catch {
    // Not a credential.
  }
  throw new Refusal('invalid_passkey');
}

async function tryPasskey(context: Context, answer: string, client: Client): Promise<SignInOutcome> {
  const { database } = context;
  const response = parse(answer);
  const passkey = await findPasskey(database, response.id);
  if (!passkey) throw new Refusal('invalid_passkey');
  // Before the passkey is spent: if the factors are cleared in between, one of the two steps fails.
  const account = await findAccount(database, passkey.userId);

  const { expected, seen } = expectations(context, USE);
  const credential = { id: passkey.id, publicKey: new Uint8Array(passkey.publicKey), counter: Number(passkey.counter) };
  const { verified, authenticationInfo } = await withLibrary(({ verifyAuthenticationResponse }) =>
    verifyAuthenticationResponse({ ...expected, response, credential }),
  );
  const { challengedAt } = seen;
  const use = { id: passkey.id, counter: authenticationInfo.newCounter, now: new Date(context.now()) };
  if (!verified || !challengedAt || !(await spendChallenge(database, { ...use, challengedAt })))
    throw new Refusal('invalid_passkey');
  return completeSignIn(context, { account, client, method: 'passkey' });
}

/** No throttle is in the way, since a signature cannot be guessed. `answer` is the browser's assertion, as JSON. */
export const signInWithPasskey = (context: Context, answer: string, client: Client): Promise<SignInOutcome> =>
  countLogin(context.metrics, tryPasskey(context, answer, client));
