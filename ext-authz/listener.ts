import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { errorBody } from '../common/errors';
import { HEADERS } from '../common/headers';
import { languageOf } from '../common/language';
import { LEASE } from '../common/lease';
import type { Logger } from '../common/logging';
import { sendJson } from '../common/server';
import { decide, type Denial, type Judges } from './decide';
import { grantLease } from './lease';
import type { CountDecision } from './metrics';
import type { RecentRevocations } from './recent-revocations';

export interface ListenerParts extends Judges {
  recent: RecentRevocations;
  count: CountDecision;
  log: Logger;
}

const LONGEST_QUESTION = LEASE.tokensAtOnce * (LEASE.longestToken + 1);

export const purposeOf = ({ url }: IncomingMessage): 'lease' | 'check' => (url === LEASE.path ? 'lease' : 'check');

/** Answers Envoy. A check, whatever its method and path, gets 200 with the person's headers, or a refusal for the client. */
export function authorizationListener(parts: ListenerParts): RequestListener {
  const { count, log } = parts;

  async function check(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { person, validForMs, fault } = await decide(request.headers.authorization ?? '', parts);
    if (!person) {
      deny(request, response, fault);
      return;
    }
    const headers = [HEADERS.userId, person.id, HEADERS.userRole, person.role, HEADERS.userEmail, person.email];
    // Rounded up, because to Envoy 0 means no limit.
    if (HEADERS.stream in request.headers) headers.push(HEADERS.streamDuration, String(Math.ceil(validForMs)));
    response.writeHead(200, [...headers, 'content-length', '0']).end();
    count('allowed');
  }

  /** The question has an Authorization header's value on each line. No lease is no fault: Envoy then asks each time. */
  async function lease(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const isBounded = Number(request.headers['content-length']) <= LONGEST_QUESTION;
    const question = isBounded ? await text(request).catch(() => undefined) : undefined;
    const granted =
      question === undefined ? undefined : await grantLease(question.split('\n', LEASE.tokensAtOnce), parts);
    response.statusCode = granted === undefined ? 204 : 200;
    response.end(granted);
  }

  function deny({ headers }: IncomingMessage, response: ServerResponse, reason: Denial): void {
    count(reason);
    log.debug({ requestId: headers[HEADERS.requestId], reason }, 'denied');
    const body = errorBody(reason, languageOf(headers['accept-language']));
    if (body.status === 401) {
      response.setHeader('www-authenticate', reason === 'missing_token' ? 'Bearer' : 'Bearer error="invalid_token"');
    }
    sendJson(response, body.status, body);
  }

  const answers = { check, lease };
  return (request, response) => {
    answers[purposeOf(request)](request, response).catch((err: unknown) => {
      log.error({ err, requestId: request.headers[HEADERS.requestId] }, 'a check failed');
      deny(request, response, 'auth_unavailable');
    });
  };
}
