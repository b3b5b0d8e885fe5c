import { isUtf8 } from 'node:buffer';
import express, { type Request } from 'express';
import { Refusal } from '../../platform/refusal';
import type { Fields } from './page';

export const readBody = express.raw({ type: 'application/x-www-form-urlencoded', limit: 32 * 1024, inflate: false });

/** Express and URLSearchParams put U+FFFD for bytes that are not UTF-8, which would garble a name or a password. */
function decode(encoded: string): Fields {
  try {
    // PostgreSQL stores no NUL.
    if (!decodeURIComponent(encoded).includes('\0')) return Object.fromEntries(new URLSearchParams(encoded));
  } catch {
    // Not UTF-8.
  }
  throw new Refusal('bad_request');
}

export const queryOf = ({ originalUrl }: Request): Fields => decode(/\?(.*)/s.exec(originalUrl)?.[1] ?? '');

export function formOf(request: Request): Fields {
  const body: unknown = request.body;
  const namesAnotherCharset = /charset=(?!"?utf-8)/i.test(request.get('content-type') ?? '');
  if (!Buffer.isBuffer(body) || !isUtf8(body) || namesAnotherCharset) throw new Refusal('bad_request');
  return decode(body.toString());
}
