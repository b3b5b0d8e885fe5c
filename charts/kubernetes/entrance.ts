import { ApiObject } from 'cdk8s';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import type { GatewayApi, Ingress } from '../deployment/entrance';
import { GATEWAY, metadata, PORTS } from './names';
import type { System } from './system';

/** Envoy ends a stream that has been silent for this long. */
const SILENCE_SECONDS = 3600;

/** What controllers need before they carry a stream. Each reads only its own; Traefik needs none. */
const STREAM_ANNOTATIONS = {
  'projectcontour.io/websocket-routes': '/',
  'projectcontour.io/response-timeout': 'infinity',
  'nginx.ingress.kubernetes.io/proxy-read-timeout': `${SILENCE_SECONDS}`,
  'nginx.ingress.kubernetes.io/proxy-send-timeout': `${SILENCE_SECONDS}`,
  'nginx.org/websocket-services': GATEWAY,
  'nginx.org/proxy-read-timeout': `${SILENCE_SECONDS}s`,
};

/** Leads traffic from outside the cluster to the gateway's Service. */
export function addEntrance(scope: Construct, service: kplus.Service, { table, settings }: System): void {
  const { gatewayApi, ingress } = settings;
  const streams = table.routes.some(({ action }) => action.kind === 'forward' && action.stream);
  const annotations = { ...(streams && STREAM_ANNOTATIONS), ...ingress.annotations };
  if (gatewayApi) addHttpRoute(scope, gatewayApi);
  else if (ingress.enabled) addIngress(scope, service, { ...ingress, annotations });
}

function addIngress(scope: Construct, service: kplus.Service, ingress: Ingress): void {
  const { host, className, tlsSecret, annotations } = ingress;
  const secret = tlsSecret && kplus.Secret.fromSecretName(scope, 'certificate', tlsSecret);
  new kplus.Ingress(scope, 'ingress', {
    metadata: { ...metadata(GATEWAY), annotations },
    className,
    rules: [{ host, path: '/', backend: kplus.IngressBackend.fromService(service) }],
    tls: host && secret ? [{ hosts: [host], secret }] : undefined,
  });
}

// One rule for everything: our table is first-match and an HTTPRoute is most-specific, so it cannot be translated.
function addHttpRoute(scope: Construct, { parentRefs, hostnames }: GatewayApi): void {
  const rule = {
    matches: [{ path: { type: 'PathPrefix', value: '/' } }],
    // The defaults are spelt out, or kubectl would report a change at every apply.
    backendRefs: [{ group: '', kind: 'Service', name: GATEWAY, port: PORTS.gateway, weight: 1 }],
    // None, since each route has its own. A controller's 15 s would cut streams and uploads.
    timeouts: { request: '0s' },
  };
  new ApiObject(scope, 'http-route', {
    apiVersion: 'gateway.networking.k8s.io/v1',
    kind: 'HTTPRoute',
    metadata: metadata(GATEWAY),
    spec: { parentRefs, hostnames: hostnames.length > 0 ? hostnames : undefined, rules: [rule] },
  });
}
