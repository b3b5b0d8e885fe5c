import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { json } from 'node:stream/consumers';
import { z } from 'zod';
import { FEED_PATH, type FeedPage } from '../common/revocations';
import { firstAnswer } from './first-answer';

/** Within one time-out, each on a connection of its own: behind one address, any of them may reach a frozen replica. */
const TRIES = 16;

export type ReadFeed = (request: { cursor: string | undefined; timeoutMs: number }) => Promise<FeedPage>;

const entry = { userId: z.string(), until: z.number() };
const feedPage: z.ZodType<FeedPage> = z.object({
  entries: z.array(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('user'), ...entry, version: z.number(), at: z.number() }),
      z.object({ kind: z.literal('session'), ...entry, sessionId: z.string() }),
    ]),
  ),
  cursor: z.string(),
  reset: z.boolean(),
  more: z.boolean(),
});

/** Uses node:http, because loading `fetch` costs this small process several megabytes. */
export function feedClient({ url, credential }: { url: string; credential: string }): ReadFeed {
  const { Agent, get } = url.startsWith('https:') ? https : http;
  const agent = new Agent({ keepAlive: true });
  const headers = { authorization: `Bearer ${credential}` };

  async function read(query: string, signal: AbortSignal): Promise<FeedPage> {
    const request = get(url + FEED_PATH + query, { agent, headers, signal });
    try {
      // An error in the middle of the body reaches the response as well, where it is reported.
      request.on('error', () => undefined);
      const [response] = (await once(request, 'response')) as [http.IncomingMessage];
      if (response.statusCode !== 200) throw new Error(`the feed answered ${String(response.statusCode)}`);
      return feedPage.parse(await json(response));
    } catch (error) {
      // The next try opens a new connection, which may reach a healthier replica.
      request.destroy();
      throw error;
    }
  }

  return ({ cursor, timeoutMs }) => {
    const query = cursor === undefined ? '' : `?cursor=${encodeURIComponent(cursor)}`;
    return firstAnswer((signal) => read(query, signal), { everyMs: timeoutMs / TRIES, timeoutMs });
  };
}
