import { z } from 'zod';
import { LOG_LEVELS } from './logging';

export type Environment = Readonly<Record<string, string | undefined>>;

/** A mistake that the person running the program can fix: it is shown as a message, without a stack. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** An empty value counts as unset. */
export const withoutBlanks = (environment: Environment): Environment =>
  Object.fromEntries(Object.entries(environment).filter(([, value]) => value?.trim()));

/** Reads settings from an environment. The error names every bad one, and never shows a value. */
export function readSettings<Schema extends z.ZodType>(schema: Schema, environment: Environment): z.output<Schema> {
  const result = schema.safeParse(withoutBlanks(environment), {
    error: (issue) => (issue.input === undefined ? 'is required' : undefined),
  });
  if (result.success) return result.data;
  throw new UsageError(result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}`).join('\n'));
}

export function integer({ min, max = Number.MAX_SAFE_INTEGER }: { min: number; max?: number }) {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return z
    .string()
    .trim()
    .refine((text) => /^\d+$/.test(text) && +text >= min && +text <= max, `must be a whole number ${range}`)
    .transform(Number);
}

export const port = integer({ min: 1, max: 65535 });

export const flag = z.string().trim().pipe(z.stringbool('must be true or false'));

/** Separated by commas, or as a JSON array: a secret may itself hold a comma, or end in a space. */
export function listOf<Item extends z.ZodType<unknown, string>>(item: Item) {
  return z.string().transform(splitList).pipe(z.array(item));
}

function splitList(text: string): string[] {
  try {
    return z.array(z.string()).parse(JSON.parse(text));
  } catch {
    return text.split(',').flatMap((part) => part.trim() || []);
  }
}

function parseHttpUrl(text: string): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const plain = url && !url.username && !url.password && !url.search && !url.hash && !text.includes('*');
  return plain && /^https?:$/.test(url.protocol) && url.pathname === '/' ? url : undefined;
}

/** The origin as a browser spells it, or undefined unless the text is a scheme, a host and perhaps a port. */
export const normaliseOrigin = (text: string): string | undefined => parseHttpUrl(text.trim())?.origin;

/** A browser origin or a service's base URL. A trailing slash is dropped. */
export const origin = z.string().transform((text, context) => {
  const normal = normaliseOrigin(text);
  if (normal === undefined) context.addIssue('must look like https://host or http://host:port, with no path and no *');
  return normal ?? z.NEVER;
});

function secret(minBytes: number) {
  return z
    .string()
    .refine((text) => Buffer.byteLength(text) >= minBytes, `must have at least ${minBytes} bytes`)
    .refine((text) => !text.endsWith('\n'), 'must not end in a line break');
}

export const signingSecret = secret(32);

/** It travels in a header, where nothing else arrives unchanged. */
export const internalSecret = secret(16).regex(
  /^[!-~]([ -~]*[!-~])?$/,
  'must be printable ASCII, with no space at either end',
);

/** What identity and ext-authz both read. */
export const serviceSettings = {
  HOST: z.string().trim().default('0.0.0.0').describe('The address that both ports bind to.'),
  OPERATIONS_PORT: port.default(9090).describe('Probes and metrics. No route reaches this port.'),
  LOG_LEVEL: z
    .string()
    .trim()
    .toLowerCase()
    .pipe(z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`))
    .default('info')
    .describe('The least severe level that is logged.'),
  DRAIN_MS: integer({ min: 0, max: 600_000 })
    .default(0)
    .describe('How long new requests are still taken after SIGTERM, while load balancers catch up.'),
  OTEL_EXPORTER_OTLP_ENDPOINT: z
    .string()
    .trim()
    .refine((text) => /^https?:\/\/[^\s@?#]+$/.test(text) && URL.canParse(text), 'must look like http://collector:4318')
    .optional()
    .describe('Turns tracing on: the base URL of an OTLP/HTTP receiver.'),
  JWT_SECRET: signingSecret.describe('Signs access tokens. At least 32 bytes.'),
  JWT_EXTRA_SECRETS: listOf(signingSecret)
    .default([])
    .describe('Comma-separated keys that are accepted but never sign, for changing the key in steps.'),
};
