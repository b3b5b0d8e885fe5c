import { ROLES, type Role } from '../../../common/roles';
import type { Database } from '../../platform/database/database';
import { isActive, listView, type Account, type Status } from './account';

export const USERS_BATCH = 1000;

export interface UserFilters {
  /** Words, each of which is part of the name or the email, whatever the case and the accents. */
  q?: string;
  email?: string;
  role?: Role;
  status?: Status;
}

type UserQuery = UserFilters & { after: number; limit: number };

type Row = Pick<Account, 'id' | 'email' | 'name' | 'role' | 'status' | 'emailVerifiedAt'>;

type Sampled = Pick<Account, 'role' | 'status'> & { text: string };

export const userView = (account: Row) => ({ ...listView(account), emailVerified: account.emailVerifiedAt !== null });

export type ListedUser = ReturnType<typeof userView>;

const COLUMNS = 'id, email, name, role, status, email_verified_at AS "emailVerifiedAt"';

/** For each row that is wanted, how many are read in order before the index is the cheaper way. A filter's lie apart. */
const READ_AHEAD = { all: 400, filtered: 20 };
const SAMPLE = 100;
const COMMON_SHARE = 0.2;

const OTHER_ROLES = ROLES.filter((role) => role !== 'INVITED');

/** They agree with `roleOf` and `isActive`, and are spelt as the partial indexes are. */
function conditionsOf({ email, role, status }: UserFilters): string {
  return [
    'id > $after',
    email && 'email_key(email) = email_key($email)',
    role && (role === 'INVITED' ? `(role <> ALL('{${OTHER_ROLES.join()}}'::text[]) OR role IS NULL)` : 'role = $role'),
    status && (status === 'ACTIVE' ? "(status = 'ACTIVE' OR status IS NULL)" : "status <> 'ACTIVE'"),
  ]
    .filter(Boolean)
    .join(' AND ');
}

/**
 * A tsquery for the `search_keys` that every match has. The index would read a common key's whole list, such as that
 * of the university's domain, so only those that are rare in the sample are asked for.
 */
function rareKeys(words: string[], { role, status }: UserFilters, sample: Sampled[]): string {
  const key = (text: string, has: (row: Sampled) => boolean, suffix = '') => ({
    query: `'${text.replace(/['\\]/g, '$&$&')}'${suffix}`,
    share: sample.filter(has).length / sample.length,
  });
  const keys = words.flatMap((word) => {
    const triples = [...word.matchAll(/(?=(.{3}))/gsu)].map(([, triple = '']) => triple);
    const parts = triples.length > 0 ? triples : [word];
    return parts.map((part) => key(part, ({ text }) => text.includes(part), triples.length > 0 ? '' : ':*'));
  });
  if (role && role !== 'INVITED') keys.push(key(`ROLE:${role}`, (row) => row.role === role));
  if (status) keys.push(key(status, (row) => isActive(row) === (status === 'ACTIVE')));
  return keys
    .sort((a, b) => a.share - b.share)
    .filter(({ share }, index) => index === 0 || share < COMMON_SHARE)
    .map(({ query }) => query)
    .join(' & ');
}

/**
 * A common word fills its page from the next few rows, and a rare one has few entries in the index. The planner cannot
 * tell one from the other, and its wrong guess reads the whole table, so the two ways are tried in turn.
 */
async function findRows({ select }: Database, query: UserQuery): Promise<Row[]> {
  const { q, email, role, status, limit } = query;
  const [typed] = q ? await select<{ text: string }>('SELECT email_key(without_accents($q)) AS text', { q }) : [];
  const words = typed?.text.match(/\S+/g) ?? [];
  const filters = conditionsOf(query);
  const bind = { ...query, ...Object.fromEntries(words.map((word, index) => [`word${index}`, word])) };
  const where = [filters, ...words.map((_, index) => `strpos(search_text, $word${index}) > 0`)].join(' AND ');
  const among = (rows: string, more = {}) =>
    select<Row>(`SELECT ${COLUMNS} FROM ${rows} WHERE ${where} ORDER BY id LIMIT $limit`, { ...bind, ...more });
  const amongNext = (condition: string, each: number) =>
    among(`(SELECT * FROM users WHERE ${condition} ORDER BY id LIMIT ${each * limit}) AS next`);
  if (words.length === 0 || email) return among('users');

  const near = await amongNext('id > $after', READ_AHEAD.all);
  if (near.length === limit) return near;
  const beyond = await select<Sampled>(
    `SELECT search_text AS text, role, status FROM users
     WHERE id >= (SELECT id FROM users WHERE id > $after ORDER BY id OFFSET ${READ_AHEAD.all * limit} LIMIT 1)
     ORDER BY id LIMIT ${SAMPLE}`,
    bind,
  );
  if (beyond.length === 0) return near;
  const filtered = (role ?? status) ? await amongNext(filters, READ_AHEAD.filtered) : [];
  if (filtered.length === limit) return filtered;
  // OFFSET keeps the planner from walking the ids instead.
  return among(
    '(SELECT * FROM users WHERE search_keys(search_text, role, status) @@ $keys::tsquery OFFSET 0) AS found',
    {
      keys: rareKeys(words, query, beyond),
    },
  );
}

/** In order of id. */
export const listUsers = async (database: Database, query: UserQuery): Promise<ListedUser[]> =>
  (await findRows(database, query)).map(userView);

/** The text of a JSON array that starts with `first` and runs to the last user. No connection is held between batches. */
export async function* usersAsJson(
  database: Database,
  filters: UserFilters,
  first: ListedUser[],
): AsyncGenerator<string> {
  let batch = first;
  let separator = '[';
  for (let last = batch.at(-1); last; last = batch.at(-1)) {
    yield separator + JSON.stringify(batch).slice(1, -1);
    separator = ',';
    batch = await listUsers(database, { ...filters, after: last.id, limit: USERS_BATCH });
  }
  yield ']';
}
