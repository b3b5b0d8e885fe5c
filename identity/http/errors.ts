import type { ErrorRequestHandler } from 'express';
import type { ErrorCode } from '../../common/errors';
import type { Logger } from '../../common/logging';
import { isOutage } from '../platform/database/connection';
import { Refusal } from '../platform/refusal';
import { notUtf8 } from './body';
import { languageOf, requestIdOf } from './client';
import { validationRefusal } from './validation';

const DEFAULT_RETRY_AFTER_MS = 2000;

/** Express, its body parser and the validator mark a client's mistakes with a status. */
const CODE_OF_STATUS: Record<number, ErrorCode> = {
  404: 'not_found',
  405: 'method_not_allowed',
  413: 'body_too_large',
  415: 'unsupported_media_type',
};

export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (isOutage(error)) return new Refusal('service_unavailable', { cause: error });
  if ((error as { type?: unknown } | undefined)?.type === 'charset.unsupported')
    return notUtf8('unsupported_media_type');
  const status = Number((error as { status?: unknown } | undefined)?.status);
  if (!(status >= 400 && status < 500)) return new Refusal('internal_error', { cause: error });
  return validationRefusal(error) ?? new Refusal(CODE_OF_STATUS[status] ?? 'bad_request');
}

/** The cause is for the log alone. */
export function logCause(log: Logger, { code, details }: Refusal, requestId: string): void {
  if (details.cause) log[code === 'internal_error' ? 'error' : 'warn']({ err: details.cause, requestId }, code);
}

export function errorHandler(log: Logger): ErrorRequestHandler {
  return (error: unknown, request, response, _next) => {
    const refusal = asRefusal(error);
    const { code, details } = refusal;
    const requestId = requestIdOf(response);
    if (response.headersSent || response.destroyed) {
      // Cutting the connection is the only way left to show that the body is incomplete.
      log.warn({ err: error, requestId }, 'a response was cut short');
      response.destroy();
      return;
    }
    logCause(log, refusal, requestId);

    const language = languageOf(request);
    const body = refusal.bodyIn(language);
    if (body.status === 401) response.setHeader('www-authenticate', 'Bearer');
    if (body.status === 429 || body.status === 503) {
      const seconds = Math.ceil((details.retryAfterMs ?? DEFAULT_RETRY_AFTER_MS) / 1000);
      response.setHeader('retry-after', Math.max(1, seconds));
    }
    response.locals.code = code;
    response.status(body.status).vary('accept-language').setHeader('content-language', language).json(body);
  };
}
