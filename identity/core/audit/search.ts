import type { Database } from '../../platform/database/database';
import type { AuditRow } from '../../platform/database/models';

export interface AuditQuery {
  action?: string;
  email?: string;
  from?: Date;
  to?: Date;
  limit: number;
  /** The id of the previous page's last row, after a `u` if that row has no time. */
  cursor?: string;
}

/**
 * Newest first, and then the Java service's rows that have no time. The two are read apart so that each is one range of
 * an index, whatever the filters and however deep the page.
 */
export async function searchAuditLog(database: Database, query: AuditQuery) {
  const { action, email, from, to, limit, cursor } = query;
  const amongUndated = cursor?.startsWith('u') ?? false;
  const bind = { action, email, from, to, last: cursor?.replace('u', ''), wanted: limit + 1 };
  const read = (conditions: (string | false | undefined)[]) => {
    const filters = [action && 'action = $action', email && 'email_key(user_email) = email_key($email)'];
    return database.select<AuditRow>(
      `SELECT id, action, user_email AS "userEmail", details, ip_address AS "ipAddress", timestamp FROM audit_logs
       WHERE ${[...filters, ...conditions].filter(Boolean).join(' AND ')}
       ORDER BY timestamp DESC, id DESC LIMIT $wanted`,
      bind,
    );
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
    items: rows
      .slice(0, limit)
      .map((row) => ({ ...row, id: Number(row.id), timestamp: row.timestamp?.toISOString() ?? null })),
    next: last ? `${last.timestamp ? '' : 'u'}${last.id}` : null,
  };
}
