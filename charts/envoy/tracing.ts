import { tracesUrl } from '../../common/tracing';
import { COLLECTOR_CLUSTER } from './clusters';
import type { GatewayOptions } from './options';
import { duration, type Message } from './proto';

const SEND_TIMEOUT_MS = 5_000;

/** The connection manager's fields for tracing: none while it is off. */
export function tracing({ collector }: GatewayOptions): Message {
  if (!collector) return {};
  const http_uri = { uri: tracesUrl(collector.url), cluster: COLLECTOR_CLUSTER, timeout: duration(SEND_TIMEOUT_MS) };
  const typed_config = {
    '@type': 'type.googleapis.com/envoy.config.trace.v3.OpenTelemetryConfig',
    service_name: 'gateway',
    http_service: { http_uri },
  };
  return {
    tracing: {
      provider: { name: 'envoy.tracers.opentelemetry', typed_config },
      operation: '%REQ(:METHOD)% %ROUTE_NAME%',
      // Envoy would give the whole URL. A query may hold a token, and a path an email.
      custom_tags: [{ tag: 'http.url', literal: { value: 'withheld' } }],
    },
  };
}
