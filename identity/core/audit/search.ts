import type { Database } from '../../platform/database/database';
import type { AuditRow } from '../../platform/database/models';

export interface AuditQuery {
  action?: string;
  /** Of whoever acted. */
  email?: string;
  /** Whoever acted or was acted on. */
  userId?: string;
  from?: Date;
  to?: Date;
  limit: number;
  /** The id of the previous page's last row, after a `u` if that row has no time. */
  cursor?: string;
}

export const isAuditCursor = (text: string): boolean => /^u?\d{1,18}$/.test(text);

export type AuditItem = ReturnType<typeof itemOf>;

const COLUMNS = `id, action, user_email AS "userEmail", details, ip_address AS "ipAddress", timestamp,
  actor_id AS "actorId", target_id AS "targetId", facts`;
const PAGE = 'timestamp DESC, id DESC LIMIT $wanted';

interface Range {
  where?: string;
  /** The parameter that holds the email of whoever acted. */
  by?: '$email' | '$ownEmail';
}

/** The ways in which a row is about a person. An email counts only where the row has no id in its place. */
const INVOLVEMENTS: Range[] = [
  { where: 'actor_id = $userId' },
  { where: 'audit_target(target_id, facts, details) = $userId' },
  { where: 'coalesce(actor_id = $userId, user_email <> ALL($lookAlikes::text[]))', by: '$ownEmail' },
  {
    where:
      "email_key(facts ->> 'email') = email_key($ownEmail) AND target_id IS NULL AND facts ->> 'email' IS NOT NULL",
  },
];

/**
 * Given a busy email and a common action, the planner expects many rows with both, and walks all of the email's. As
 * bounds that also lead the order, the two leave it only the index that has both.
 */
function keysOf(by: Range['by'], action?: string) {
  if (!by || !action) return { keys: [by && `email_key(user_email) = email_key(${by})`, action && 'action = $action'] };
  return {
    keys: [`email_key(user_email) BETWEEN email_key(${by}) AND email_key(${by})`, 'action BETWEEN $action AND $action'],
    order: `email_key(user_email) DESC, action DESC, ${PAGE}`,
  };
}

/** The Java service let in accounts whose emails differ only in case, and each has a history of its own. */
async function emailsOf({ select }: Database, userId: string) {
  const [found] = await select<{ ownEmail: string; lookAlikes: string[] }>(
    `SELECT email AS "ownEmail", ARRAY(
       SELECT other.email::text FROM users other
       WHERE email_key(other.email) = email_key(users.email) AND other.email <> users.email
     ) AS "lookAlikes" FROM users WHERE id = $userId`,
    { userId },
  );
  return found ?? { ownEmail: null, lookAlikes: [] };
}

const itemOf = (row: AuditRow) => ({
  ...row,
  id: Number(row.id),
  actorId: row.actorId === null ? null : Number(row.actorId),
  targetId: row.targetId === null ? null : Number(row.targetId),
  timestamp: row.timestamp?.toISOString() ?? null,
});

/**
 * Newest first, and then the Java service's rows that have no time. The two are read apart, as is each involvement, so
 * that each is one range of an index, whatever the filters and however deep the page.
 */
export async function searchAuditLog(database: Database, query: AuditQuery) {
  const { action, email, userId, from, to, limit, cursor } = query;
  const amongUndated = cursor?.startsWith('u') ?? false;
  const emails = userId && (await emailsOf(database, userId));
  const bind = { action, email, userId, ...emails, from, to, last: cursor?.replace('u', ''), wanted: limit + 1 };
  const read = (conditions: (string | false | undefined)[]) => {
    const range = ({ where, by }: Range) => {
      const { keys, order = PAGE } = keysOf(by, action);
      const byEmail = email && by !== '$email' && 'email_key(user_email) = email_key($email)';
      const all = [where, ...keys, byEmail, ...conditions].filter(Boolean).join(' AND ');
      return `(SELECT ${COLUMNS} FROM audit_logs WHERE ${all} ORDER BY ${order})`;
    };
    const sql = userId
      ? `${INVOLVEMENTS.map(range).join(' UNION ')} ORDER BY ${PAGE}`
      : range(email ? { by: '$email' } : {});
    return database.select<AuditRow>(sql, bind);
  };

  const rows = amongUndated
    ? []
    : await read([
        from ? 'timestamp >= $from' : 'timestamp IS NOT NULL',
        // The Java service wrote microseconds, which a client never sees.
        to && "timestamp < $to::timestamptz + interval '1 millisecond'",
        cursor && '(timestamp, id) < ((SELECT timestamp FROM audit_logs WHERE id = $last), $last)',
      ]);
  if (rows.length <= limit && !from && !to)
    rows.push(...(await read(['timestamp IS NULL', amongUndated && 'id < $last'])));

  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit).map(itemOf),
    next: last ? `${last.timestamp ? '' : 'u'}${last.id}` : null,
  };
}
