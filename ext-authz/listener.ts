import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { errorBody } from '../common/errors';
import { HEADERS } from '../common/headers';
import { languageOf } from '../common/language';
import type { Logger } from '../common/logging';
import { sendJson } from '../common/server';
import type { Clock } from './clock';
import { decide, type Denial } from './decide';
import type { Follower } from './follower';
import type { WriteMemo } from './memo';
import type { CountDecision } from './metrics';
import type { TrustedKeys } from './trusted-keys';

export interface ListenerParts {
  keys: TrustedKeys;
  follower: Follower;
  writeMemo: WriteMemo;
  count: CountDecision;
  clock: Clock;
  log: Logger;
}

/** Answers Envoy, whatever the method and path: 200 with the person's headers, or a refusal for the client. */
export function authorizationListener({
  keys,
  follower,
  writeMemo,
  count,
  clock,
  log,
}: ListenerParts): RequestListener {
  async function check(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { authorization = '', [HEADERS.askedAt]: askedAt } = request.headers;
    const nowMs = clock.now();
    const { claims, fault } = await decide(authorization, { keys, follower, nowMs });
    if (!claims) {
      deny(request, response, fault);
      return;
    }

    const person = { id: claims.sub, role: headerValue(claims.role), email: headerValue(claims.email) };
    const headers = [HEADERS.userId, person.id, HEADERS.userRole, person.role, HEADERS.userEmail, person.email];
    const validForMs = claims.exp * 1000 - nowMs;
    const memo = typeof askedAt === 'string' && writeMemo({ askedAt, authorization, validForMs, person });
    if (memo) headers.push(HEADERS.memo, memo);
    // Rounded up, because to Envoy 0 means no limit.
    if (HEADERS.stream in request.headers) headers.push(HEADERS.streamDuration, String(Math.ceil(validForMs)));
    response.writeHead(200, [...headers, 'content-length', '0']).end();
    count('allowed');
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

  return (request, response) => {
    check(request, response).catch((err: unknown) => {
      log.error({ err, requestId: request.headers[HEADERS.requestId] }, 'a check failed');
      deny(request, response, 'auth_unavailable');
    });
  };
}

function headerValue(text: string): string {
  return text.replace(/[^ -~]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}
