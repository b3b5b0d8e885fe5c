import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Attributes } from '@opentelemetry/api';

/** What a span says of a request: never its URL, a header or a body, where tokens and passwords travel. */
export type NameRequest = (request: IncomingMessage, response: ServerResponse) => string;

export interface Call {
  /** Carries the trace on to whoever is called. */
  traceparent: string;
  /** `failure` is a kind of error. Its message would hold values. */
  end(outcome?: { status?: number; failure?: string }): void;
}

export interface Tracer {
  /** Gives each request that comes with a sampled trace a span, named when it has been answered. */
  serve(listener: RequestListener, name: NameRequest): RequestListener;
  /** Starts a span under the request that is being served. Undefined outside a traced request. */
  call(name: string, attributes: Attributes): Call | undefined;
  /** Sends what is waiting, if the receiver takes it soon. */
  stop(): Promise<void>;
}

/** Undefined while tracing is off: nothing is then wrapped, and the SDK is not loaded. */
export async function startTracing(service: string, endpoint: string | undefined): Promise<Tracer | undefined> {
  if (endpoint === undefined) return undefined;
  const { otlpTracer } = await import('./tracing-otlp.js');
  return otlpTracer(service, tracesUrl(endpoint));
}

export const tracesUrl = (endpoint: string): string => `${endpoint.replace(/\/+$/, '')}/v1/traces`;
