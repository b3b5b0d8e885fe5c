import type { Transaction } from 'sequelize';
import { predates } from '../../../common/revocations';
import { verifyBearer, type AccessClaims } from '../../../common/tokens';
import { ACCOUNT_COLUMNS, isActive, type Account } from '../accounts/account';
import type { Context } from '../context';
import type { Database } from '../../platform/database/database';
import { Refusal } from '../../platform/refusal';
import { isSessionId } from './tokens';

/** Who sent a request. The role and status to act on are the account's, never the claims'. */
export interface Caller {
  account: Account;
  claims: AccessClaims;
}

const MAX_BIGINT = 2n ** 63n - 1n;

async function holderOf(database: Database, claims: AccessClaims, transaction?: Transaction) {
  const { sub, sid } = claims;
  const [account] = await database.select<Account>(
    `SELECT ${ACCOUNT_COLUMNS} FROM users WHERE id = $sub
     ${sid === undefined ? '' : 'AND (SELECT user_id FROM sessions WHERE id = $sid) = $sub'}`,
    { sub, sid },
    transaction,
  );
  if (!account || !isActive(account)) return undefined;
  const revocation = { version: Number(account.tokenVersion), at: account.tokensRevokedAt?.getTime() ?? -Infinity };
  return predates(claims, revocation) ? undefined : account;
}

/** Asks the database, in one query, so a revoked token is refused at once and not only once the gateway has heard. */
export async function authenticate({ database, keys, now }: Context, authorization?: string): Promise<Caller> {
  const { claims, fault } = verifyBearer(authorization, keys, now());
  if (fault) throw new Refusal(fault);
  const storable = BigInt(claims.sub) <= MAX_BIGINT && (claims.sid === undefined || isSessionId(claims.sid));
  if (!storable) throw new Refusal('invalid_token');
  const account = await holderOf(database, claims);
  if (!account) throw new Refusal('token_revoked');
  return { account, claims };
}

export async function isStillValid(database: Database, caller: Caller, transaction: Transaction): Promise<boolean> {
  return (await holderOf(database, caller.claims, transaction)) !== undefined;
}
