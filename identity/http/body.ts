import { isUtf8 } from 'node:buffer';
import express, { type RequestHandler } from 'express';
import { checkFields, PROBLEMS, Refusal } from '../platform/refusal';

const MAX_BODY_BYTES = 16 * 1024;
const MAX_DEPTH = 16;

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => isDeeperThan(levels - 1, child));
}

/** Decoders put U+FFFD for such bytes without a word, which would garble a name or a password. */
export const notUtf8 = (code: 'bad_request' | 'unsupported_media_type' = 'bad_request'): Refusal =>
  new Refusal(code, { hint: { en: 'Text must be encoded as UTF-8.', es: 'El texto debe estar codificado en UTF-8.' } });

function verify(_request: unknown, _response: unknown, bytes: Buffer, charset: string): void {
  if (charset === 'utf-8' ? !isUtf8(bytes) : !/^utf-(16|32)/.test(charset)) throw notUtf8();
}

// The validator compiles and keeps a schema for each content type that it sees, so it only ever sees one, or none.

export function jsonBody(): RequestHandler[] {
  return [
    express.json({ limit: MAX_BODY_BYTES, inflate: false, verify }),
    (request, _response, next) => {
      const unread = request.body === undefined && request.is('json') === false;
      if (unread && request.headers['content-length'] !== '0') throw new Refusal('unsupported_media_type');
      request.body ??= {};
      checkFields({ body: isDeeperThan(MAX_DEPTH, request.body) ? PROBLEMS.nesting : undefined });
      request.headers['content-type'] = 'application/json';
      next();
    },
  ];
}

export const ignoreBody: RequestHandler = (request, _response, next) => {
  delete request.headers['content-type'];
  next();
};
