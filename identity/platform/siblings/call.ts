import type { z } from 'zod';
import { HEADERS } from '../../../common/headers';
import { Refusal } from '../refusal';
import { readJsonList } from './json-list';

/** Parsing more than this would stall the service and threaten its memory limit. */
const MAX_BODY_BYTES = 16 * 1024 * 1024;

export interface SiblingOptions {
  baseUrl: string;
  secret: string;
  timeoutMs: number;
}

interface Call {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  requestId: string;
  /** The admin on whose behalf the call is made. */
  adminId?: string;
  body?: object;
  /** Takes a successful answer's list item by item, in place of its text. */
  onItem?: (item: unknown) => void;
}

export interface Answer {
  status: number;
  /** Undefined when the body is too large, or went to `onItem`. */
  text: string | undefined;
}

export const unavailable = (reason: string, cause?: unknown): Refusal =>
  new Refusal('service_unavailable', { cause: new Error(reason, { cause }) });

function causedBy(error: unknown, test: (cause: NodeJS.ErrnoException) => boolean): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const failure = error as NodeJS.ErrnoException;
  return test(failure) || causedBy(failure.cause, test);
}

/** Whether `callSibling` failed before it had a connection, so that the sibling cannot have acted. */
export const neverSent = (error: unknown): boolean =>
  causedBy(error, ({ code, syscall }) => code === 'ECONNREFUSED' || syscall === 'connect' || syscall === 'getaddrinfo');

/** The time-out covers the answer's body too. A redirect is not followed: it would carry the secret elsewhere. */
export async function callSibling(sibling: SiblingOptions, call: Call): Promise<Answer> {
  const { method, path, requestId, adminId, body, onItem } = call;
  try {
    const response = await fetch(sibling.baseUrl + path, {
      method,
      headers: {
        accept: 'application/json',
        ...(body && { 'content-type': 'application/json' }),
        ...(adminId && { [HEADERS.userId]: adminId, [HEADERS.userRole]: 'ADMIN' }),
        [HEADERS.internalSecret]: sibling.secret,
        [HEADERS.requestId]: requestId,
      },
      body: body && JSON.stringify(body),
      redirect: 'manual',
      signal: AbortSignal.timeout(sibling.timeoutMs),
    });
    const { status, ok } = response;
    const chunks = (response.body ?? []) as unknown as AsyncIterable<Uint8Array>;
    if (!ok || !onItem) return { status, text: await readText(chunks) };
    await readJsonList(chunks, { maxItemBytes: MAX_BODY_BYTES, onItem });
    return { status, text: undefined };
  } catch (error) {
    throw unavailable(`${method} ${sibling.baseUrl}${path} got no answer`, error);
  }
}

async function readText(body: AsyncIterable<Uint8Array>): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** The body of a successful answer, if it has the expected shape. */
export function parseAnswer<Schema extends z.ZodType>(answer: Answer, schema: Schema): z.output<Schema> | undefined {
  if (answer.status >= 300 || answer.text === undefined) return undefined;
  try {
    return schema.parse(JSON.parse(answer.text));
  } catch {
    return undefined;
  }
}
