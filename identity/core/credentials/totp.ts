import { randomInt } from 'node:crypto';
import { Secret, TOTP } from 'otpauth';
import type { Transaction } from 'sequelize';
import { Refusal } from '../../platform/refusal';
import type { Account } from '../accounts/account';
import type { Context } from '../context';
import { hashToken } from '../sessions/tokens';

const RECOVERY_CODES = 10;

/** No two of these look alike. Sixteen of them are too many to try against a stolen hash. */
const ALPHABET = 'abcdefghjkmnpqrstuvwxyz23456789';

type Parts = Pick<Context, 'database' | 'dataKeys' | 'now'>;

/** Before the account's id, the owner under which its secret is sealed. */
export const TOTP_OWNER = 'totp:';

const ownerOf = ({ id }: Account) => TOTP_OWNER + id;
const withoutSeparators = (code: string) => code.replace(/[\s-]/g, '').toLowerCase();
const hashRecoveryCode = ({ id }: Account, code: string) => hashToken(`${id}:${withoutSeparators(code)}`);

function newRecoveryCode(): string {
  const group = () => Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
  return Array.from({ length: 4 }, group).join('-');
}

/** The time step to which the code belongs: this one or, for a phone whose clock is off, one beside it. */
function stepOf(
  { dataKeys, now }: Parts,
  { account, sealed, code }: { account: Account; sealed: string; code: string },
) {
  const token = withoutSeparators(code);
  if (!/^\d{6}$/.test(token)) return undefined;
  const totp = new TOTP({ secret: dataKeys.open(sealed, ownerOf(account)) });
  const timestamp = now();
  const delta = totp.validate({ token, timestamp, window: 1 });
  return delta === null ? undefined : totp.counter({ timestamp }) + delta;
}

/** What an authenticator app reads from the QR code. */
export function totpUri(email: string, secret: string): string {
  // A page gets the secret back from its form.
  if (!/^[A-Z2-7]{32}$/.test(secret)) throw new Refusal('bad_request');
  return new TOTP({ issuer: 'TechCup', label: email, secret }).toString();
}

/** A factor that is in place stays so until the new one is confirmed. */
export async function offerTotp(
  { database, dataKeys }: Parts,
  account: Account,
): Promise<{ secret: string; uri: string }> {
  const secret = new Secret().base32;
  const values = { id: account.id, sealed: dataKeys.seal(secret, ownerOf(account)) };
  await database.select('UPDATE users SET totp_pending_secret = $sealed WHERE id = $id', values);
  return { secret, uri: totpUri(account.email, secret) };
}

/** Puts the offered secret in place if the code is one of its own, and gives the recovery codes. The code stays unspent. */
export async function activateTotp(
  context: Parts,
  { account, code }: { account: Account; code: string },
  transaction: Transaction,
): Promise<string[] | undefined> {
  const { select } = context.database;
  const { id } = account;
  const [offer] = await select<{ sealed: string | null }>(
    'SELECT totp_pending_secret AS sealed FROM users WHERE id = $id',
    { id },
    transaction,
  );
  if (!offer?.sealed || stepOf(context, { account, sealed: offer.sealed, code }) === undefined) return undefined;
  const codes = Array.from({ length: RECOVERY_CODES }, newRecoveryCode);
  await select(
    `UPDATE users SET totp_secret = $sealed, totp_pending_secret = NULL, totp_last_step = NULL,
       recovery_code_hashes = $hashes WHERE id = $id`,
    { id, sealed: offer.sealed, hashes: codes.map((each) => hashRecoveryCode(account, each)) },
    transaction,
  );
  return codes;
}

/** Uses up a code of either kind and says which it was, or gives nothing if it is wrong or used. */
export async function spendCode(
  context: Parts,
  { account, code }: { account: Account; code: string },
  transaction: Transaction,
): Promise<'totp' | 'recovery-code' | undefined> {
  const step = account.totpSecret === null ? undefined : stepOf(context, { account, sealed: account.totpSecret, code });
  const change =
    step === undefined
      ? 'recovery_code_hashes = array_remove(recovery_code_hashes, $hash) WHERE $hash = ANY(recovery_code_hashes)'
      : 'totp_last_step = $step WHERE coalesce(totp_last_step, 0) < $step';
  const values = { id: account.id, step, hash: hashRecoveryCode(account, code) };
  const spent = await context.database.select(
    `UPDATE users SET ${change} AND id = $id RETURNING id`,
    values,
    transaction,
  );
  if (spent.length === 0) return undefined;
  return step === undefined ? 'recovery-code' : 'totp';
}

export async function withdrawTotpOffer(
  { database }: Pick<Parts, 'database'>,
  { id }: Account,
  transaction: Transaction,
): Promise<void> {
  await database.select('UPDATE users SET totp_pending_secret = NULL WHERE id = $id', { id }, transaction);
}

export async function recoveryCodesLeft({ database }: Pick<Parts, 'database'>, { id }: Account): Promise<number> {
  const sql = 'SELECT cardinality(recovery_code_hashes) AS left FROM users WHERE id = $id';
  return (await database.select<{ left: number | null }>(sql, { id }))[0]?.left ?? 0;
}

export async function deleteTotp(
  { database }: Pick<Parts, 'database'>,
  { id }: Account,
  transaction: Transaction,
): Promise<void> {
  await database.select(
    `UPDATE users SET totp_secret = NULL, totp_pending_secret = NULL, totp_last_step = NULL, recovery_code_hashes = NULL
     WHERE id = $id`,
    { id },
    transaction,
  );
}
