import type { Transaction } from 'sequelize';
import { predates } from '../../../common/revocations';
import type { AccessClaims } from '../../../common/tokens';
import { ACCOUNT_COLUMNS, isActive, lockAccount, type Account } from '../accounts/account';
import type { Client, Context } from '../context';
import type { Database } from '../../platform/database/database';
import { Refusal } from '../../platform/refusal';
import { lacksRequiredFactor, PASSED_ANY_FACTOR } from '../credentials/factors';
import { isSessionId } from './tokens';

/** Who sent a request. The role and status to act on are the account's, never the claims'. */
export interface Caller {
  account: Account;
  claims: Pick<AccessClaims, 'sub' | 'sid' | 'ver' | 'iat'>;
}

/** Something that a caller asks for. */
export interface CallerRequest {
  caller: Caller;
  client: Client;
}

const MAX_BIGINT = 2n ** 63n - 1n;

async function holderOf(database: Database, claims: Caller['claims'], transaction?: Transaction) {
  const { sub, sid } = claims;
  const [account] = await database.select<Account>(
    `SELECT ${ACCOUNT_COLUMNS} FROM users WHERE id = $sub
     ${sid === undefined ? '' : `AND (SELECT user_id FROM sessions WHERE id = $sid AND ${PASSED_ANY_FACTOR}) = $sub`}`,
    { sub, sid },
    transaction,
  );
  if (!account || !isActive(account)) return undefined;
  const revocation = { version: Number(account.tokenVersion), at: account.tokensRevokedAt?.getTime() ?? -Infinity };
  return predates(claims, revocation) ? undefined : account;
}

/** Asks the database, in one query, so a revoked token is refused at once and not only once the gateway has heard. */
export async function authenticate(
  { database, signingKeys, settings }: Context,
  authorization?: string,
): Promise<Caller> {
  const { claims, fault } = signingKeys.verify(authorization);
  if (fault) throw new Refusal(fault);
  const storable = BigInt(claims.sub) <= MAX_BIGINT && (claims.sid === undefined || isSessionId(claims.sid));
  if (!storable) throw new Refusal('invalid_token');
  const account = await holderOf(database, claims);
  if (!account || lacksRequiredFactor(settings, account)) throw new Refusal('token_revoked');
  return { account, claims };
}

/** With the account's lock held: a password change, a logout or an inactivation may have come since the request began. */
export async function requireStillValid(database: Database, caller: Caller, transaction: Transaction): Promise<void> {
  if (!(await holderOf(database, caller.claims, transaction))) throw new Refusal('token_revoked');
}

/** Runs a change that people make to their own account, under its lock. */
export function asCaller<Result>(
  { database }: Pick<Context, 'database'>,
  caller: Caller,
  change: (account: Account, transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  return database.transaction(async (transaction) => {
    const account = await lockAccount(database, caller.account.id, transaction);
    await requireStillValid(database, caller, transaction);
    return change(account, transaction);
  });
}
