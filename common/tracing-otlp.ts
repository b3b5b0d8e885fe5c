import { setTimeout as sleep } from 'node:timers/promises';
import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace, type Span } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { resourceFromAttributes } from '@opentelemetry/resources';
import {
  AlwaysOffSampler,
  BatchSpanProcessor,
  NodeTracerProvider,
  ParentBasedSampler,
} from '@opentelemetry/sdk-trace-node';
import type { Call, Tracer } from './tracing';
import { VERSION } from './version';

const SEND_EVERY_MS = 1_000;
const STOP_DEADLINE_MS = 2_000;

export function otlpTracer(service: string, url: string): Tracer {
  const provider = new NodeTracerProvider({
    resource: resourceFromAttributes({ 'service.name': service, 'service.version': VERSION }),
    // Only Envoy begins a trace.
    sampler: new ParentBasedSampler({ root: new AlwaysOffSampler() }),
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter({ url }), { scheduledDelayMillis: SEND_EVERY_MS })],
  });
  provider.register();
  const tracer = provider.getTracer('techcup-gateway');

  return {
    serve: (listener, name) => (request, response) => {
      const parent = propagation.extract(ROOT_CONTEXT, { traceparent: request.headers.traceparent });
      const span = tracer.startSpan('', { kind: SpanKind.SERVER }, parent);
      response.once('close', () => {
        span.updateName(name(request, response));
        end(span, response.headersSent ? { status: response.statusCode } : { failure: 'client_left' });
      });
      context.with(trace.setSpan(parent, span), listener, undefined, request, response);
    },

    call(name, attributes) {
      if (!trace.getActiveSpan()?.isRecording()) return undefined;
      const span = tracer.startSpan(name, { kind: SpanKind.CLIENT, attributes });
      const { traceId, spanId } = span.spanContext();
      return { traceparent: `00-${traceId}-${spanId}-01`, end: (outcome) => end(span, outcome) };
    },

    stop: () =>
      Promise.race([provider.shutdown().catch(() => undefined), sleep(STOP_DEADLINE_MS, undefined, { ref: false })]),
  };
}

function end(span: Span, { status, failure }: Parameters<Call['end']>[0] = {}): void {
  span.setAttributes({ 'http.response.status_code': status, 'error.type': failure });
  if (failure !== undefined || (status ?? 0) >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
  span.end();
}
