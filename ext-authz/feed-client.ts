import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { json } from 'node:stream/consumers';
import { z } from 'zod';
import { FEED_PATH, VERIFICATION, type FeedPage } from '../common/revocations';
import { isAccessClaims, type AccessClaims, type Verification } from '../common/tokens';
import { firstAnswer } from './first-answer';

/** Within one time-out, each on a connection of its own: behind one address, any of them may reach a frozen replica. */
const TRIES = 16;

/** A request waits for this one, and Envoy gives up on it within a second. */
const VERIFICATION_TRIES = { everyMs: 200, timeoutMs: 900 };

export type ReadFeed = (request: { cursor: string | undefined; timeoutMs: number }) => Promise<FeedPage>;
export type AskIdentity = (authorization: string) => Promise<Verification>;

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
  keys: z.object({ publicKeys: z.array(z.string()), secretIds: z.array(z.string()) }).optional(),
});

const verification: z.ZodType<Verification> = z.union([
  z.object({ claims: z.custom<AccessClaims>(isAccessClaims) }),
  z.object({ fault: z.enum(['invalid_token', 'token_expired']) }),
]);

interface Identity {
  url: string;
  credential: string;
}

export function feedClient(identity: Identity): ReadFeed {
  const ask = client(identity, feedPage);
  return ({ cursor, timeoutMs }) => {
    const query = cursor === undefined ? '' : `?cursor=${encodeURIComponent(cursor)}`;
    return firstAnswer((signal) => ask(FEED_PATH + query, { signal }), { everyMs: timeoutMs / TRIES, timeoutMs });
  };
}

export function verificationClient(identity: Identity): AskIdentity {
  const ask = client(identity, verification);
  return (authorization) => {
    const headers = { [VERIFICATION.header]: authorization };
    return firstAnswer((signal) => ask(VERIFICATION.path, { signal, headers }), VERIFICATION_TRIES);
  };
}

/** Uses node:http, because loading `fetch` costs this small process several megabytes. */
function client<Answer>({ url, credential }: Identity, answer: z.ZodType<Answer>) {
  const { Agent, get } = url.startsWith('https:') ? https : http;
  const agent = new Agent({ keepAlive: true });

  return async (path: string, { signal, headers }: { signal: AbortSignal; headers?: Record<string, string> }) => {
    const request = get(url + path, { agent, headers: { ...headers, authorization: `Bearer ${credential}` }, signal });
    try {
      // An error in the middle of the body reaches the response as well, where it is reported.
      request.on('error', () => undefined);
      const [response] = (await once(request, 'response')) as [http.IncomingMessage];
      if (response.statusCode !== 200) throw new Error(`the feed answered ${String(response.statusCode)}`);
      return answer.parse(await json(response));
    } catch (error) {
      // The next try opens a new connection, which may reach a healthier replica.
      request.destroy();
      throw error;
    }
  };
}
