import { DROPPED_PROXY_HEADERS, TRUSTED_HEADER_PREFIXES } from '../../common/headers';
import { extension, setHeader, type Message } from './proto';

const FORWARDED_FOR = 'x-forwarded-for';
const FORWARDED_HOST = 'x-forwarded-host';

/**
 * What happens to a client's headers before Envoy reads them. Removing them on the route would also remove the ones
 * that ext-authz and the route add.
 */
export function onArrival(trustedProxyHops: number): Message {
  const mutations = [
    ...TRUSTED_HEADER_PREFIXES.map((prefix) => ({ remove_on_match: { key_matcher: { prefix } } })),
    ...DROPPED_PROXY_HEADERS.filter((name) => name !== FORWARDED_HOST).map((remove) => ({ remove })),
    // Also where Host stays as it is: once Spring has read X-Forwarded-Proto, it takes the port from here alone.
    { append: setHeader(FORWARDED_HOST, '%REQ(:AUTHORITY)%') },
    ...(trustedProxyHops > 0 ? [{ append: setHeader(FORWARDED_FOR, withoutClientsPort(trustedProxyHops)) }] : []),
  ];
  return extension(
    'envoy.http.early_header_mutation.header_mutation',
    'http.early_header_mutation.header_mutation.v3.HeaderMutation',
    { mutations },
  );
}

/**
 * Some proxies write `192.0.2.1:4711` or `[2001:db8::1]:4711`, which Envoy takes for no address. The value is empty
 * where there is nothing to mend, and that leaves the header as it is.
 */
function withoutClientsPort(hops: number): string {
  const list = `request.headers['${FORWARDED_FOR}']`;
  const client = String.raw`(?:([0-9.]+):\d+|\[([^\],]+)\](?::\d+)?)`;
  const entries = String.raw`^(.*, *)?${client}( *(?:,[^,]*){${hops - 1}})$`;
  // Envoy compiles the expression each time that it is used.
  const mayHavePort = `${list}.contains(':') && (${list}.contains('.') || ${list}.contains('['))`;
  return String.raw`%CEL(${mayHavePort} ? re.extract(${list}, r'${entries}', r'\1\2\3\4') : '')%`;
}
