import type { Transaction } from 'sequelize';
import type { Database } from '../../platform/database/database';

export interface Passkey {
  id: string;
  userId: string;
  name: string;
  publicKey: Buffer;
  counter: string;
  createdAt: Date;
  lastUsedAt: Date | null;
}

const COLUMNS = `id, user_id AS "userId", name, public_key AS "publicKey", counter, created_at AS "createdAt",
  last_used_at AS "lastUsedAt"`;

export const passkeysOf = ({ select }: Database, userId: string, transaction?: Transaction): Promise<Passkey[]> =>
  select(`SELECT ${COLUMNS} FROM passkeys WHERE user_id = $userId ORDER BY created_at, id`, { userId }, transaction);

export const findPasskey = async ({ select }: Database, id: string): Promise<Passkey | undefined> =>
  (await select<Passkey>(`SELECT ${COLUMNS} FROM passkeys WHERE id = $id`, { id }))[0];

/** False if the id is taken: a client chooses it, and could name someone else's. */
export async function insertPasskey(
  { select }: Database,
  passkey: Omit<Passkey, 'lastUsedAt'>,
  transaction: Transaction,
): Promise<boolean> {
  const added = await select(
    `INSERT INTO passkeys (id, user_id, name, public_key, counter, challenged_at, created_at)
     VALUES ($id, $userId, $name, $publicKey, $counter, '-infinity', $createdAt) ON CONFLICT DO NOTHING RETURNING id`,
    passkey,
    transaction,
  );
  return added.length > 0;
}

/** False if the passkey is gone, or has answered this challenge or a later one. */
export async function spendChallenge(
  { select }: Database,
  use: { id: string; counter: number; challengedAt: Date; now: Date },
): Promise<boolean> {
  const spent = await select(
    `UPDATE passkeys SET counter = $counter, challenged_at = $challengedAt, last_used_at = $now
     WHERE id = $id AND challenged_at < $challengedAt RETURNING id`,
    use,
  );
  return spent.length > 0;
}

export async function setPasskeyName(
  { select }: Database,
  passkey: Pick<Passkey, 'id' | 'userId' | 'name'>,
): Promise<void> {
  await select('UPDATE passkeys SET name = $name WHERE id = $id AND user_id = $userId', passkey);
}

/** One of the user's, or all of them. False if there was none. */
export async function deletePasskeys(
  { select }: Database,
  { userId, id }: { userId: string; id?: string },
  transaction: Transaction,
): Promise<boolean> {
  const sql = `DELETE FROM passkeys WHERE user_id = $userId ${id === undefined ? '' : 'AND id = $id'} RETURNING id`;
  return (await select(sql, { userId, id }, transaction)).length > 0;
}
