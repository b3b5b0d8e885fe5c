import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { featureSecrets } from '../../../common/identity-settings';
import { readSettings, signingSecret, UsageError, type Environment } from '../../../common/settings';
import { reseal } from '../../core/keys/reseal';
import {
  deleteOtherPairs,
  insertKey,
  makePair,
  NOTICE_MS,
  openPrivateKey,
  READ_EVERY_MS,
  readKeys,
} from '../../core/keys/table';
import { onDatabase } from '../../core/operator';
import { createDataKeys, type DataKeys } from '../../platform/data-keys';
import type { Select } from '../../platform/database/connection';

const settingsSchema = z.object({ DATA_KEY: signingSecret, DATA_EXTRA_KEYS: featureSecrets.DATA_EXTRA_KEYS });

/** `techcup keys rotate`. After a leak, it resolves when the other keys are gone. */
export function rotateKey(
  environment: Environment,
  { leaked = false, noticeMs = NOTICE_MS.full },
): Promise<{ id: string; signsFrom: Date }> {
  return withDataKeys(environment, async (select, dataKeys) => {
    const pairs = (await readKeys(select)).filter(({ publicKey }) => publicKey !== null);
    if (pairs.length === 0) {
      throw new UsageError('There is no RS256 key. Under HS256, `techcup secrets rotate jwt` changes JWT_SECRET.');
    }
    if (!pairs.some((row) => openPrivateKey(dataKeys, row))) {
      throw new UsageError("DATA_KEY is not identity's: it opens none of the stored keys.");
    }
    const pair = await makePair(dataKeys);
    const waitMs = leaked ? NOTICE_MS.short : Math.max(noticeMs, NOTICE_MS.short);
    const signsFrom = Date.now() + waitMs;
    await insertKey(select, pair, signsFrom);
    if (leaked) {
      // Until every replica signs with the new key, so that whoever is logged out can log in again.
      await sleep(waitMs + 2 * READ_EVERY_MS);
      await deleteOtherPairs(select, pair.id);
    }
    return { id: pair.id, signsFrom: new Date(signsFrom) };
  });
}

/** `techcup keys reseal`. Gives how many values it encrypted again, and fails if any is left under another key. */
export async function resealAll(environment: Environment): Promise<number> {
  const { resealed, left } = await withDataKeys(environment, reseal);
  if (left.length === 0) return resealed;
  throw new UsageError(
    `Still under another key: ${left.slice(0, 10).join(', ')} (${left.length} in all). Give every replica the same ` +
      'DATA_KEY, put the older keys in DATA_EXTRA_KEYS, and run this again.',
  );
}

function withDataKeys<Result>(
  environment: Environment,
  work: (select: Select, dataKeys: DataKeys) => Promise<Result>,
): Promise<Result> {
  const dataKeys = createDataKeys(readSettings(settingsSchema, environment));
  return onDatabase(environment, ({ select }) => work(select, dataKeys));
}
