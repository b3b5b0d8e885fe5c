import type { Transaction } from 'sequelize';
import type { OutsidePerson } from '../../platform/oidc/claims';
import { notConfigured, Refusal } from '../../platform/refusal';
import type { Settings } from '../../settings';
import type { Context } from '../context';
import type { SignInMethod } from '../sessions/sign-in';
import { hashToken, randomToken } from '../sessions/tokens';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** What each kind of token carries. `mailed` means that whoever has the link reads the address's mail. */
interface LinkData {
  reset: { mailed: boolean };
  invitation: { mailed: boolean };
  verify: object;
  /** The provider has vouched for someone who has no account here yet, or none that is linked. */
  outside: OutsidePerson;
  /** A first factor has passed. Any revocation since then raises the version, and so voids the ticket. */
  'sign-in': { method: SignInMethod; version: string };
}

export type Purpose = keyof LinkData;

export const LIFETIME_MS = {
  reset: HOUR,
  handedOverReset: 24 * HOUR,
  invitation: 7 * 24 * HOUR,
  verify: 7 * 24 * HOUR,
  ticket: 10 * MINUTE,
  outside: 30 * MINUTE,
};

export interface Link<Kind extends Purpose> {
  purpose: Kind;
  data: LinkData[Kind];
  expiresAt: Date;
  userId?: string;
  invitationId?: string;
  issuerId?: string;
}

type Parts = Pick<Context, 'database' | 'now'>;

/** Gives the token, of which only a hash is kept. */
export async function mintLink<Kind extends Purpose>(
  { database }: Parts,
  link: Link<Kind>,
  transaction?: Transaction,
): Promise<string> {
  const token = randomToken();
  const { userId = null, invitationId = null, issuerId = null } = link;
  await database.select(
    `INSERT INTO links (token_hash, purpose, user_id, invitation_id, issuer_id, data, expires_at)
     VALUES ($hash, $purpose, $userId, $invitationId, $issuerId, $data, $expiresAt)`,
    { ...link, userId, invitationId, issuerId, data: JSON.stringify(link.data), hash: hashToken(token) },
    transaction,
  );
  return token;
}

/** Never built from a request, whose Host anyone can choose. */
export function pageUrl({ PUBLIC_URL }: Pick<Settings, 'PUBLIC_URL'>, page: string, token?: string): string {
  if (PUBLIC_URL === undefined) throw notConfigured('PUBLIC_URL');
  return `${PUBLIC_URL}/identity/${page}${token ? `?token=${token}` : ''}`;
}

const LIVE = 'token_hash = $hash AND purpose = $purpose AND expires_at > $now';
const COLUMNS = 'user_id AS "userId", invitation_id AS "invitationId", data';

/** The ids are there for the purposes that were minted with them. */
type Found<Kind extends Purpose> = { userId: string; invitationId: string; data: LinkData[Kind] };

const withLink =
  (sql: string) =>
  async <Kind extends Purpose>(
    { database, now }: Parts,
    { purpose, token }: { purpose: Kind; token: string },
    transaction?: Transaction,
  ): Promise<Found<Kind>> => {
    const [link] = await database.select<Found<Kind>>(
      sql,
      { hash: hashToken(token), purpose, now: new Date(now()) },
      transaction,
    );
    if (!link) throw new Refusal('invalid_link');
    return link;
  };

/** Looks, and uses nothing up. */
export const findLink = withLink(`SELECT ${COLUMNS} FROM links WHERE ${LIVE}`);

/** Of any number of requests with one token, one gets past this. */
export const spendLink = withLink(`DELETE FROM links WHERE ${LIVE} RETURNING ${COLUMNS}`);

export async function hasLink({ database, now }: Parts, which: { userId: string; purpose: Purpose }): Promise<boolean> {
  const sql = 'SELECT FROM links WHERE user_id = $userId AND purpose = $purpose AND expires_at > $now LIMIT 1';
  return (await database.select(sql, { ...which, now: new Date(now()) })).length > 0;
}

export async function endLink({ database }: Parts, token: string): Promise<void> {
  await database.select('DELETE FROM links WHERE token_hash = $hash', { hash: hashToken(token) });
}

/** Ends the user's links: all of them, or those of one purpose. */
export async function endLinks(
  { database }: Parts,
  { userId, purpose }: { userId: string; purpose?: Purpose },
  transaction: Transaction,
): Promise<void> {
  const sql = `DELETE FROM links WHERE user_id = $userId ${purpose ? 'AND purpose = $purpose' : ''}`;
  await database.select(sql, { userId, purpose }, transaction);
}

export async function endIssuedLinks({ database }: Parts, issuerId: string, transaction: Transaction): Promise<void> {
  await database.select('DELETE FROM links WHERE issuer_id = $issuerId', { issuerId }, transaction);
}
