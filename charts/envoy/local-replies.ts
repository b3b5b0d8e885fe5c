import { errorBody, ERRORS, type ErrorCode, type Language } from '../../common/errors';
import { HEADERS } from '../../common/headers';
import { PREFERS_SPANISH } from '../../common/language';
import { all, any, flagged, header, status, when } from './log-filters';
import type { Message } from './proto';
import { WEBSOCKETS } from './upgrades';

const ROUTE_REFUSALS = ['not_found', 'invalid_path', 'forbidden'] as const;
export type RouteRefusal = (typeof ROUTE_REFUSALS)[number];

/**
 * The parts of a route that Envoy answers by itself. The CORS filter skips a `direct_response`, so the route leads to
 * a cluster that does not exist, and the mappers below turn that failure into the reply.
 */
export function answeredLocally(reply: { json: unknown } | { refusal: RouteRefusal }): Message {
  const techcup = 'json' in reply ? { reply: 'answer', body: JSON.stringify(reply.json) } : { reply: reply.refusal };
  // A WebSocket is told the route's own reason too.
  const route = { cluster: 'answered_locally', ...('refusal' in reply && WEBSOCKETS) };
  return { route, metadata: { filter_metadata: { techcup } } };
}

const routeReplies = (reply: string) =>
  all(flagged('NC'), when(`xds.route_metadata.filter_metadata['techcup']['reply'] == '${reply}'`));

const because = (code: number, detail: string) =>
  all(status('EQ', code), when(`response.code_details.contains('${detail}')`));

const SPANISH = header({ name: 'accept-language', string_match: { safe_regex: { regex: `(?i)${PREFERS_SPANISH}` } } });

/** The first that fits wins. */
const REFUSALS: [Message, ErrorCode][] = [
  ...ROUTE_REFUSALS.map((code): [Message, ErrorCode] => [routeReplies(code), code]),
  // The person's headers took the request past the limit.
  [because(500, 'ext_authz_invalid'), 'headers_too_large'],
  // ext-authz is down, or said something other than 200 and 401.
  [flagged('UAEX'), 'auth_unavailable'],
  [because(400, 'path'), 'invalid_path'],
  [because(403, 'upgrade_failed'), 'websocket_not_allowed'],
  [because(403, 'lua_response'), 'origin_not_allowed'],
  [because(403, 'rbac_access_denied'), 'forbidden'],
  ...(
    ['not_found', 'request_timeout', 'body_too_large', 'rate_limited', 'headers_too_large', 'service_timeout'] as const
  ).map((code): [Message, ErrorCode] => [status('EQ', ERRORS[code].status), code]),
  // 501 is Envoy's word for a transfer coding that it does not know.
  [any(status('LE', 499), status('EQ', 501)), 'bad_request'],
  [status('GE', 500), 'service_unavailable'],
];

const asJson = (format: string) => ({
  text_format_source: { inline_string: format },
  content_type: 'application/json',
});
const addIfAbsent = (key: string, value: string) => ({ header: { key, value }, append_action: 'ADD_IF_ABSENT' });

function refusal(filter: Message, code: ErrorCode, language: Language): Message {
  const body = errorBody(code, language);
  return {
    filter,
    status_code: body.status,
    body: { inline_string: JSON.stringify(body) },
    headers_to_add: [
      // A request that could not be parsed was never given an id.
      addIfAbsent(HEADERS.requestId, '%UNIQUE_ID%'),
      ...(body.status === 503 || body.status === 429 ? [addIfAbsent('retry-after', '1')] : []),
    ],
  };
}

/** Gives every reply that Envoy makes itself our JSON shape and a stable code. */
export function localReplyConfig(): Message {
  return {
    body_format: asJson('%LOCAL_REPLY_BODY%'),
    mappers: [
      // ext-authz's refusal is in our shape already.
      { filter: all(flagged('UAEX'), status('EQ', 401)) },
      {
        filter: routeReplies('answer'),
        status_code: 200,
        body_format_override: asJson('%METADATA(ROUTE:techcup:body)%'),
      },
      ...REFUSALS.flatMap(([filter, code]) => [refusal(all(filter, SPANISH), code, 'es'), refusal(filter, code, 'en')]),
    ],
  };
}
