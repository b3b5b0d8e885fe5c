import { pino, type Logger, type LoggerOptions } from 'pino';

export type { Logger };

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

const serveOn = () => undefined;

/** JSON lines on standard output. A line about a request carries `requestId`, as Envoy's access log does. */
export function createLogger(service: string, level: LogLevel): Logger {
  const options: LoggerOptions = {
    level,
    base: { service },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
    serializers: { err: describeError },
  };
  // Not pino's own stream: once the log's reader is gone, that tries for ever to flush, and the process never exits.
  return pino(options, process.stdout.off('error', serveOn).on('error', serveOn));
}

// Database and HTTP errors carry their query's values and their request's headers, so only these fields are logged.
function describeError(error: unknown, depth = 0): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, cause, code } = error as NodeJS.ErrnoException;
  // A parser's complaint about a large document can run to megabytes.
  return {
    name,
    message: message.slice(0, 2_000),
    code,
    stack: stack?.slice(0, 8_000),
    cause: cause && depth < 3 ? describeError(cause, depth + 1) : undefined,
  };
}
