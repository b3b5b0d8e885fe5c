import type { FeedPage, Revocation } from '../../../common/revocations';
import type { Clock } from '../context';
import type { Select } from '../../platform/database/connection';
import { decodeCursor, encodeCursor, unseenBy, type Cursor } from './cursor';

const PAGE_SIZE = 5000;

export interface FeedSource {
  select: Select;
  now: Clock;
}

interface Reading {
  /** Changes when the database restarts, crashes, fails over or is restored. Null until the first reading after that. */
  epoch: string | null;
  snapshot: string;
  rows: { subject: string; entry: Revocation }[] | null;
}

// A dump from another server may bring rows whose txid lies in the future here. The upper bound keeps them out of every
// poll; the full copy has them. MATERIALIZED keeps the planner on the txid index, whatever the order asked for below.
const CHANGES = `MATERIALIZED (
  SELECT * FROM revocations WHERE txid >= $xmax AND txid < pg_snapshot_xmax(pg_current_snapshot())
  UNION ALL SELECT * FROM revocations WHERE txid = ANY ($inProgress::xid8[]))`;
const EVERYTHING = '(SELECT * FROM revocations)';

// One statement, so that the snapshot is exactly the one under which the rows were read.
async function read({ select, now }: FeedSource, { seen, paging }: Partial<Cursor>): Promise<Reading> {
  const [reading] = await select<Reading>(
    `WITH source AS ${seen ? CHANGES : EVERYTHING}, page AS (
       SELECT * FROM source WHERE subject > $after AND expires_at > $now ORDER BY subject LIMIT ${PAGE_SIZE}
     )
     SELECT pg_current_snapshot()::text AS snapshot,
       (SELECT md5(concat_ws(' ', id, extract(epoch FROM pg_postmaster_start_time()),
          'revocations'::regclass::oid, pg_relation_filenode('revocations'))) FROM revocation_epoch) AS epoch,
       (SELECT json_agg(json_build_object('subject', subject, 'entry', json_strip_nulls(json_build_object(
          'kind', split_part(subject, ':', 1), 'userId', user_id::text, 'sessionId', session_id, 'version', version,
          'at', CASE WHEN session_id IS NULL THEN round(extract(epoch FROM revoked_at) * 1000) END,
          'until', round(extract(epoch FROM expires_at) * 1000)))) ORDER BY subject) FROM page) AS rows`,
    { ...(seen && unseenBy(seen)), after: paging?.after ?? '', now: new Date(now()) },
  );
  return reading as Reading;
}

/** The cursor is a snapshot rather than a row's id, so a transaction that commits late is not missed. */
export async function readFeed(source: FeedSource, cursorText: string): Promise<FeedPage> {
  const cursor = decodeCursor(cursorText);
  const { epoch, snapshot, rows } = await read(source, cursor ?? {});
  if (epoch === null) await source.select('INSERT INTO revocation_epoch DEFAULT VALUES ON CONFLICT DO NOTHING');
  if (epoch === null || (cursor && cursor.epoch !== epoch)) return readFeed(source, '');

  const reached = cursor?.paging?.snapshot ?? snapshot;
  const after = rows?.[PAGE_SIZE - 1]?.subject;
  const next = after ? { epoch, seen: cursor?.seen, paging: { after, snapshot: reached } } : { epoch, seen: reached };
  return {
    entries: rows?.map(({ entry }) => entry) ?? [],
    cursor: encodeCursor(next),
    reset: cursor === undefined,
    more: after !== undefined,
  };
}
