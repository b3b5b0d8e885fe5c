import { HEADERS } from '../../common/headers';
import { all, header, status, when } from './log-filters';
import type { GatewayOptions } from './options';
import { extension, type Message } from './proto';

// A request that could not be parsed has an id only on its response, and an abandoned one has no response.
const REQUEST_ID = ['RESP', 'REQ'].map((command) => ({ command, param: HEADERS.requestId }));

// No query string and no header but these: that is where tokens travel.
const FIELDS = {
  time: '%START_TIME%',
  service: 'gateway',
  requestId: `%COALESCE(${JSON.stringify({ operators: REQUEST_ID })})%`,
  route: '%ROUTE_NAME%',
  method: '%REQ(:METHOD)%',
  path: '%PATH(NQ:PATH)%',
  status: '%RESPONSE_CODE%',
  detail: '%RESPONSE_CODE_DETAILS%',
  durationMs: '%DURATION%',
  bytesIn: '%BYTES_RECEIVED%',
  bytesOut: '%BYTES_SENT%',
  client: '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%',
  upstream: '%UPSTREAM_HOST%',
};

const REFUSED_ORIGIN = {
  time: FIELDS.time,
  level: 'warn',
  service: FIELDS.service,
  requestId: FIELDS.requestId,
  origin: '%REQ(origin):200%',
  path: FIELDS.path,
  msg: 'A page on this origin cannot read our answers. If it is yours, add it to origins in settings.ts, or to FRONTEND_URL.',
};

// A scheme and our host, and nothing between them. Envoy's CEL cannot join strings.
const ORIGIN = "request.headers['origin']";
const SCHEME_SIZE = `(${ORIGIN}.startsWith('https://') ? size('https://') : size('http://'))`;
const IS_OWN_ORIGIN = `${ORIGIN}.endsWith(request.host) && size(${ORIGIN}) == ${SCHEME_SIZE} + size(request.host)`;

const at = (type: 'DownstreamStart' | 'DownstreamEnd') => ({ log_type_filter: { types: [type] } });

function log(fields: Message, filter: Message): Message {
  const log_format = { json_format: fields };
  return {
    ...extension('envoy.access_loggers.stdout', 'access_loggers.stream.v3.StdoutAccessLog', { log_format }),
    filter,
  };
}

/** The connection manager's logging. */
export function accessLogs({ accessLog, origins }: GatewayOptions): Message {
  if (accessLog === 'none') return {};
  const unlisted = origins.map((exact) => header({ name: 'origin', string_match: { exact }, invert_match: true }));
  const refused = [header({ name: 'origin', present_match: true }), ...unlisted, when(`!(${IS_OWN_ORIGIN})`)];
  return {
    // By the end of a request, most routes have removed its Origin.
    access_log_options: { flush_access_log_on_new_request: true },
    access_log: [
      log(REFUSED_ORIGIN, all(at('DownstreamStart'), ...refused)),
      log(FIELDS, accessLog === 'all' ? at('DownstreamEnd') : all(at('DownstreamEnd'), status('GE', 400))),
    ],
  };
}
