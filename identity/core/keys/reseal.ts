import type { DataKeys } from '../../platform/data-keys';
import type { Select } from '../../platform/database/connection';
import { TOTP_OWNER } from '../credentials/totp';
import { KEY_OWNER } from './table';

/** Every column that is sealed under DATA_KEY. A value's owner is `owner` followed by its row's id. */
const SEALED_COLUMNS = [
  { table: 'signing_keys', column: 'private_key', owner: KEY_OWNER },
  // In this order, because a pending secret may be confirmed meanwhile, and moves as it is.
  { table: 'users', column: 'totp_pending_secret', owner: TOTP_OWNER },
  { table: 'users', column: 'totp_secret', owner: TOTP_OWNER },
];

/** Encrypts under DATA_KEY whatever is under another key. Gives how many it did, and the owners of those that are left. */
export async function reseal(select: Select, dataKeys: DataKeys): Promise<{ resealed: number; left: string[] }> {
  let resealed = 0;
  const left: string[] = [];
  for (const { table, column, owner } of SEALED_COLUMNS) {
    const underOtherKeys = () =>
      select<{ id: string; sealed: string }>(
        `SELECT id, ${column} AS sealed FROM ${table} WHERE NOT starts_with(${column}, $prefix)`,
        { prefix: dataKeys.prefix },
      );
    for (const { id, sealed } of await underOtherKeys()) {
      let fresh: string;
      try {
        fresh = dataKeys.seal(dataKeys.open(sealed, owner + id), owner + id);
      } catch {
        continue;
      }
      // Its owner may have replaced the value meanwhile.
      const changed = await select(
        `UPDATE ${table} SET ${column} = $fresh WHERE id = $id AND ${column} = $sealed RETURNING 1`,
        { id, sealed, fresh },
      );
      resealed += changed.length;
    }
    left.push(...(await underOtherKeys()).map(({ id }) => owner + id));
  }
  return { resealed, left };
}
