import { createPrivateKey, generateKeyPair, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { keyId } from '../../../common/tokens';
import type { DataKeys } from '../../platform/data-keys';
import type { Select } from '../../platform/database/connection';

/** The id of the row that stands for JWT_SECRET and its extras. */
export const SECRET_ROW = 'HS256';

/** Before its id, the owner under which a private key is sealed. */
export const KEY_OWNER = 'signing key:';

/** How often each replica reads the table. */
export const READ_EVERY_MS = 1_000;

/** How long a key is published before it signs. */
export const NOTICE_MS = {
  /** Enough for every replica of ours. */
  short: 3 * READ_EVERY_MS,
  /** Enough for a verifier that keeps the key set for ten minutes. */
  full: 15 * 60_000,
};

/** How long a key outlasts the last token that it signed, at least: clocks differ. */
export const MARGIN_MS = 60_000;

export interface KeyRow {
  id: string;
  publicKey: string | null;
  privateKey: string | null;
  signsFrom: Date;
  expiresAt: Date;
}

/** The last to begin signing comes first. */
export const readKeys = (select: Select): Promise<KeyRow[]> =>
  select<KeyRow>(
    `SELECT id, public_key AS "publicKey", private_key AS "privateKey", signs_from AS "signsFrom", expires_at AS "expiresAt"
     FROM signing_keys ORDER BY signs_from DESC, id`,
  );

export async function insertKey(
  select: Select,
  key: Pick<KeyRow, 'id' | 'publicKey' | 'privateKey'>,
  signsFrom: number,
) {
  await select(
    `INSERT INTO signing_keys (id, public_key, private_key, signs_from, expires_at)
     VALUES ($id, $publicKey, $privateKey, $signsFrom, $expiresAt) ON CONFLICT DO NOTHING`,
    { ...key, signsFrom: new Date(signsFrom), expiresAt: new Date(signsFrom + MARGIN_MS) },
  );
}

export async function makePair(dataKeys: DataKeys) {
  const { publicKey, privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const id = keyId(publicKey);
  return {
    id,
    publicKey: publicKey.export({ format: 'pem', type: 'spki' }).toString(),
    privateKey: dataKeys.seal(privateKey.export({ format: 'pem', type: 'pkcs8' }).toString(), KEY_OWNER + id),
  };
}

/** Undefined for the secret's row, and for a key that none of the data keys opens. */
export function openPrivateKey(dataKeys: DataKeys, { id, privateKey }: KeyRow): KeyObject | undefined {
  try {
    return privateKey === null ? undefined : createPrivateKey(dataKeys.open(privateKey, KEY_OWNER + id));
  } catch {
    return undefined;
  }
}

export async function keepKeyUntil(select: Select, id: string, until: number): Promise<void> {
  await select('UPDATE signing_keys SET expires_at = greatest(expires_at, $until) WHERE id = $id', {
    id,
    until: new Date(until),
  });
}

export async function deleteExpiredKeys(select: Select, now: number): Promise<void> {
  await select('DELETE FROM signing_keys WHERE expires_at < $now', { now: new Date(now) });
}

export async function deleteOtherPairs(select: Select, id: string): Promise<void> {
  await select('DELETE FROM signing_keys WHERE id <> $id AND public_key IS NOT NULL', { id });
}
