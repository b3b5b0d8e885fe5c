import type { Transaction } from 'sequelize';
import type { Context } from '../context';
import type { Database } from '../../platform/database/database';
import { admit, encodeRules, type Rule } from './admit';
import { buckets } from './buckets';

const KNOWN_FOR_MS = 365 * 24 * 3_600_000;

const REMEMBER_ADDRESS = `
  INSERT INTO known_addresses (bucket, expires_at) VALUES ($bucket, $knownUntil)
  ON CONFLICT (bucket) DO UPDATE SET expires_at = excluded.expires_at`;

interface Source {
  email: string;
  address: string;
}

function rulesFor({ settings }: Context, source: Source): Rule[] {
  const pair = buckets.emailAtAddress(source);
  return [
    { bucket: pair, limit: settings.THROTTLE_EMAIL_ADDRESS_LIMIT, windowMs: settings.THROTTLE_EMAIL_ADDRESS_WINDOW_MS },
    {
      bucket: buckets.email(source.email),
      limit: settings.THROTTLE_EMAIL_LIMIT,
      windowMs: settings.THROTTLE_EMAIL_WINDOW_MS,
      waivedFor: pair,
    },
    {
      bucket: buckets.address(source.address),
      limit: settings.THROTTLE_ADDRESS_LIMIT,
      windowMs: settings.THROTTLE_ADDRESS_WINDOW_MS,
    },
  ];
}

const asKnown = ({ now }: Context, source: Source) => ({
  bucket: buckets.emailAtAddress(source),
  knownUntil: new Date(now() + KNOWN_FOR_MS),
});

/** Takes a place for one password guess, or refuses. The caller then says how the guess turned out. */
export async function admitGuess(context: Context, source: Source) {
  const { database, now } = context;
  const rules = rulesFor(context, source);
  const attempt = await admit(context, { rules, pending: true });
  return {
    async wasRight(): Promise<void> {
      await database.select(
        `WITH uncounted AS (DELETE FROM throttle_attempts WHERE attempt = $attempt) ${REMEMBER_ADDRESS}`,
        { attempt, ...asKnown(context, source) },
      );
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

/** Exempts the address from the email's overall limit, as a login from it does. */
export async function rememberAddress(context: Context, source: Source, transaction: Transaction): Promise<void> {
  await context.database.select(REMEMBER_ADDRESS, asKnown(context, source), transaction);
}

export async function forgetGuesses(database: Database, email: string, transaction: Transaction): Promise<void> {
  const pattern = `${buckets.email(email)}%`;
  await database.select('DELETE FROM throttle_attempts WHERE bucket LIKE $pattern', { pattern }, transaction);
}
