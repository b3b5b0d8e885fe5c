import type { Transaction } from 'sequelize';
import type { Database } from '../../platform/database/database';
import type { Client, Context } from '../context';
import { admit, encodeRules, type Rule } from './admit';
import { buckets } from './buckets';

export const KNOWN_FOR_MS = 365 * 24 * 3_600_000;

/** Three of a million codes are right at any time. */
const CODES = { limit: 10, windowMs: 3_600_000 };

type Source = Pick<Client, 'address' | 'device' | 'isNewDevice'> & { email: string };

async function isKnownDevice({ database, now }: Context, source: Source): Promise<boolean> {
  if (source.isNewDevice) return false;
  const sql = 'SELECT FROM known_addresses WHERE bucket = $bucket AND expires_at > $now';
  return (await database.select(sql, { bucket: buckets.device(source), now: new Date(now()) })).length > 0;
}

/** A browser that has signed in as the person is counted on its own, so that no stranger can use up its guesses. */
async function passwordRules(context: Context, source: Source): Promise<Rule[]> {
  const { settings } = context;
  const { email, address } = source;
  const small = { limit: settings.THROTTLE_EMAIL_ADDRESS_LIMIT, windowMs: settings.THROTTLE_EMAIL_ADDRESS_WINDOW_MS };
  if (small.limit > 0 && (await isKnownDevice(context, source))) {
    return [{ bucket: buckets.device(source), ...small }];
  }
  const pair = buckets.emailAtAddress(source);
  return [
    { bucket: pair, ...small },
    {
      bucket: buckets.email(email),
      limit: settings.THROTTLE_EMAIL_LIMIT,
      windowMs: settings.THROTTLE_EMAIL_WINDOW_MS,
      waivedFor: pair,
    },
    {
      bucket: buckets.address(address),
      limit: settings.THROTTLE_ADDRESS_LIMIT,
      windowMs: settings.THROTTLE_ADDRESS_WINDOW_MS,
    },
  ];
}

/** Takes a place for one guess, or refuses. The caller then says how the guess turned out. */
async function admitUnder(context: Context, rules: Rule[]) {
  const { database, now } = context;
  const attempt = await admit(context, { rules, pending: true });
  return {
    async wasRight(transaction?: Transaction): Promise<void> {
      await database.select('DELETE FROM throttle_attempts WHERE attempt = $attempt', { attempt }, transaction);
    },
    async wasWrong(transaction: Transaction): Promise<void> {
      await database.select(
        `INSERT INTO throttle_attempts (attempt, bucket, pending, expires_at)
         SELECT $attempt, bucket, false, "countsUntil"
         FROM jsonb_to_recordset($rules) AS (bucket text, "countsUntil" timestamptz)
         ON CONFLICT (attempt, bucket) DO UPDATE SET pending = false, expires_at = excluded.expires_at`,
        { attempt, rules: encodeRules(rules, now()) },
        transaction,
      );
    },
  };
}

export const admitGuess = async (context: Context, source: Source) =>
  admitUnder(context, await passwordRules(context, source));

/** Codes are counted for the account, wherever they come from: once for its own browsers, and once for all others. */
export const admitCode = async (context: Context, source: Source & { userId: string }) =>
  admitUnder(context, [{ bucket: buckets.codes(source.userId, await isKnownDevice(context, source)), ...CODES }]);

/** A statement, to be used with the values of `knownSource`. */
export const REMEMBER_SOURCE = `
  INSERT INTO known_addresses (bucket, expires_at) SELECT unnest($known::text[]), $knownUntil::timestamptz`;
export const IF_REMEMBERED = 'ON CONFLICT (bucket) DO UPDATE SET expires_at = excluded.expires_at';

/** The address is then exempt from the email's overall limit, and the browser from all but its own. */
export const knownSource = ({ now }: Pick<Context, 'now'>, source: Source) => ({
  known: [buckets.emailAtAddress(source), buckets.device(source)],
  knownUntil: new Date(now() + KNOWN_FOR_MS),
});

export async function rememberSource(context: Context, source: Source, transaction: Transaction): Promise<void> {
  await context.database.select(`${REMEMBER_SOURCE} ${IF_REMEMBERED}`, knownSource(context, source), transaction);
}

/** With a new password, since whoever knew the old one could have collected any number of device cookies. */
export async function forgetGuessesAndDevices(
  database: Database,
  email: string,
  transaction: Transaction,
): Promise<void> {
  await database.select(
    `WITH devices AS (DELETE FROM known_addresses WHERE bucket LIKE $devices)
     DELETE FROM throttle_attempts WHERE bucket LIKE $attempts`,
    { attempts: `${buckets.email(email)}%`, devices: `${buckets.email(email)}#%` },
    transaction,
  );
}
