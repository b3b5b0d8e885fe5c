import type { PublicKeyCredentialCreationOptionsJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { personView } from '../../core/accounts/account';
import type { Context } from '../../core/context';
import { requireRecentProof, type Proof } from '../../core/credentials/check';
import { recordFactorChange } from '../../core/credentials/factors';
import { deletePasskeys, insertPasskey, passkeysOf, setPasskeyName } from '../../core/credentials/passkeys';
import { removeFactor } from '../../core/credentials/remove-factor';
import { asCaller, type Caller, type CallerRequest } from '../../core/sessions/authenticate';
import { checkFields, PROBLEMS, Refusal, tooLong } from '../../platform/refusal';
import { makeChallenge } from './challenge';
import { expectations, requireHost, withLibrary } from './webauthn';

const MAX_PASSKEYS = 20;
/** WebAuthn's 1,023 bytes, in base64url. */
const MAX_ID = 1364;
const MAX_NAME = 60;
const TOO_MANY = { en: 'Remove a passkey first.', es: 'Quita antes una llave de acceso.' };

/** ES256, Ed25519 and RS256, by COSE's numbers. */
const ALGORITHMS = [-7, -8, -257];

/** The challenge carries the proof to the second step, so it is good for one session alone. */
const useOf = ({ claims }: Caller) => `add ${claims.sub} ${claims.sid ?? ''}`;

function checkName(typed: string): string {
  const name = typed.trim();
  checkFields({ name: name ? (name.length > MAX_NAME ? tooLong(MAX_NAME) : undefined) : PROBLEMS.required });
  return name;
}

/** We ask for no attestation, and the library would fetch whatever revocation lists a client's certificates name. */
async function refuseCertificates({ response }: RegistrationResponseJSON): Promise<void> {
  const { decodeAttestationObject, isoBase64URL } = await import('@simplewebauthn/server/helpers');
  const attestation = decodeAttestationObject(isoBase64URL.toBuffer(response.attestationObject));
  const format = attestation.get('fmt');
  const isSelfSigned = format === 'packed' && attestation.get('attStmt').get('x5c') === undefined;
  if (format !== 'none' && !isSelfSigned) throw new Error('The passkey came with an attestation');
}

export async function beginPasskey(context: Context, proof: Proof): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const host = requireHost(context.settings);
  await requireRecentProof(context, proof);
  const { account } = proof.caller;
  const known = await passkeysOf(context.database, account.id);
  if (known.length >= MAX_PASSKEYS) throw new Refusal('forbidden', { hint: TOO_MANY });
  return {
    rp: { id: host, name: 'TechCup' },
    user: {
      id: Buffer.from(account.id).toString('base64url'),
      name: account.email,
      displayName: personView(account).name,
    },
    challenge: makeChallenge(context, useOf(proof.caller)),
    pubKeyCredParams: ALGORITHMS.map((alg) => ({ type: 'public-key', alg })),
    excludeCredentials: known.map(({ id }) => ({ type: 'public-key', id })),
    authenticatorSelection: { residentKey: 'required', requireResidentKey: true, userVerification: 'required' },
  };
}

/** `answer` is the browser's credential, as JSON. */
export async function addPasskey(
  context: Context,
  { caller, client, answer, name: typed }: CallerRequest & { answer: string; name: string },
): Promise<void> {
  const { database } = context;
  const name = checkName(typed);
  const { expected } = expectations(context, useOf(caller));
  const { registrationInfo } = await withLibrary(async ({ verifyRegistrationResponse }) => {
    const response = JSON.parse(answer) as RegistrationResponseJSON;
    await refuseCertificates(response);
    return verifyRegistrationResponse({ ...expected, response, supportedAlgorithmIDs: ALGORITHMS });
  });
  if (!registrationInfo || registrationInfo.credential.id.length > MAX_ID) throw new Refusal('invalid_passkey');
  const { id, publicKey, counter } = registrationInfo.credential;
  const passkey = {
    id,
    name,
    publicKey: Buffer.from(publicKey),
    counter: String(counter),
    createdAt: new Date(context.now()),
  };

  await asCaller(context, caller, async (account, transaction) => {
    const hasRoom = (await passkeysOf(database, account.id, transaction)).length < MAX_PASSKEYS;
    if (!hasRoom || !(await insertPasskey(database, { ...passkey, userId: account.id }, transaction)))
      throw new Refusal('invalid_passkey');
    await recordFactorChange(context, { action: 'FACTOR_ADDED', method: 'passkey', account, client }, transaction);
  });
}

export const renamePasskey = (
  { database }: Context,
  { caller, id, name }: { caller: Caller; id: string; name: string },
): Promise<void> => setPasskeyName(database, { userId: caller.account.id, id, name: checkName(name) });

export const removePasskey = (context: Context, { id, ...proof }: Proof & { id: string }): Promise<void> =>
  removeFactor(context, { ...proof, method: 'passkey' }, (account, transaction) =>
    deletePasskeys(context.database, { userId: account.id, id }, transaction),
  );
