import { z } from 'zod';

/** PostgreSQL's `xmin:xmax:xip,…`. It does not see transactions from xmax on, nor those listed as in progress. */
const snapshot = z.string().regex(/^\d{1,19}:\d{1,19}:(\d{1,19}(,\d{1,19})*)?$/);

const cursorSchema = z.object({
  /** Snapshots can be compared only within one epoch of the database. */
  epoch: z.string(),
  /** The follower has all that this snapshot saw. Absent during a full copy. */
  seen: snapshot.optional(),
  /** Between pages: the last subject sent, and the first page's snapshot, which becomes `seen` after the last. */
  paging: z.object({ after: z.string().regex(/^[\w:-]+$/), snapshot }).optional(),
});

export type Cursor = z.output<typeof cursorSchema>;

export const encodeCursor = (cursor: Cursor): string => Buffer.from(JSON.stringify(cursor)).toString('base64url');

export function decodeCursor(text: string): Cursor | undefined {
  try {
    return cursorSchema.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    return undefined;
  }
}

export function unseenBy(seen: string): { xmax: string; inProgress: string } {
  const [, xmax = '', inProgress = ''] = seen.split(':');
  return { xmax, inProgress: `{${inProgress}}` };
}
