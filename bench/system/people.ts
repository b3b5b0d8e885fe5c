import { createHash, randomBytes } from 'node:crypto';
import bcrypt from 'bcrypt';
import { createKeyring, signAccessToken } from '../../common/tokens';
import { fill } from './database';

export const SECRETS = {
  JWT_SECRET: randomBytes(32).toString('hex'),
  INTERNAL_SECRET: randomBytes(32).toString('hex'),
  ADMIN_DEFAULT_PASSWORD: randomBytes(12).toString('hex'),
};
export const KEYS = createKeyring({ ...SECRETS, JWT_EXTRA_SECRETS: [] });
export const PASSWORD = 'the same for everyone';

/** Identity's first account. */
export const ADMIN_ID = 1_000_000_000;
/** The people below are numbered from 0, and their ids start here. */
const FIRST_ID = 2;
/** A token needs no account. In the gateway's benchmarks nobody from here on has one, so none of them logs out. */
export const WITHOUT_ACCOUNT = 1_000_000;

export const emailOf = (person: number): string => `player${person}@mail.university.example`;

// Derived alike here and in SQL, so that a million people need no list.
const uuidOf = (text: string) =>
  createHash('md5')
    .update(text)
    .digest('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');

export const firstRefreshTokenOf = (person: number): string => uuidOf(`token${person}`);

function bearer(claims: { sub: string; email: string; role: string; name: string; sid?: string }): string {
  const iat = Math.floor(Date.now() / 1000);
  return `Bearer ${signAccessToken({ ...claims, iat, exp: iat + 7_200, ver: 0 }, KEYS)}`;
}

/** An Authorization header as identity would have issued it, only for longer. */
export function bearerOf(person: number): string {
  const [sub, sid] = [String(FIRST_ID + person), uuidOf(`session${person}`)];
  return bearer({ sub, sid, email: emailOf(person), role: 'PLAYER', name: `Player Number ${person}` });
}

export const adminBearer = (): string =>
  bearer({ sub: String(ADMIN_ID), email: 'admin@techcup.local', role: 'ADMIN', name: 'Admin' });

/** Gives each person an account, a session, a refresh token and an audit row. Identity must have made the tables. */
export async function addPeople(url: string, count: number): Promise<void> {
  const hash = await bcrypt.hash(PASSWORD, 10);
  const everyone = `generate_series(0, ${count - 1}) AS n, LATERAL (SELECT ${FIRST_ID} + n AS id,
    'player' || n || '@mail.university.example' AS email, md5('session' || n)::uuid AS session,
    now() + interval '7 days' AS expiry) AS person`;
  await fill(url, [
    `INSERT INTO users (id, email, password, role, status, name, users_ms_user_id)
     SELECT id, email, '${hash}', 'PLAYER', 'ACTIVE', 'Player Number ' || n, n FROM ${everyone}`,
    `INSERT INTO sessions (id, user_id, created_at, last_used_at, access_expires_at, expires_at, ip_address)
     SELECT session, id, now(), now(), now() + interval '15 minutes', expiry, '192.0.2.1' FROM ${everyone}`,
    `INSERT INTO refresh_tokens (token_hash, user_id, users_ms_user_id, session_id, created_at, expires_at, revoked)
     SELECT encode(sha256(md5('token' || n)::uuid::text::bytea), 'hex'), id, n, session, now(), expiry, false
     FROM ${everyone}`,
    `INSERT INTO audit_logs (action, user_email, details, ip_address, timestamp)
     SELECT 'LOGIN', email, 'Logged in', '192.0.2.1', now() - (${count} - n) * interval '1 second' FROM ${everyone}`,
  ]);
}

/** The n-th of `count` people in an order that jumps all over the tables, and visits each once. */
export const scattered = (n: number, count: number): number => ((n % count) * LARGE_PRIME) % count;
const LARGE_PRIME = 15_485_863;
