import { HEADERS } from '../../common/headers';
import { status } from './local-replies';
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

export function accessLog(which: GatewayOptions['accessLog']): Message[] {
  if (which === 'none') return [];
  const log = extension('envoy.access_loggers.stdout', 'access_loggers.stream.v3.StdoutAccessLog', {
    log_format: { json_format: FIELDS },
  });
  return [which === 'all' ? log : { ...log, filter: status('GE', 400) }];
}
