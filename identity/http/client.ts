import { isIP } from 'node:net';
import type { Request, Response } from 'express';
import ipaddr from 'ipaddr.js';
import type { Language } from '../../common/errors';
import { HEADERS } from '../../common/headers';
import { normaliseOrigin } from '../../common/settings';
import type { Client } from '../core/context';
import { randomToken } from '../core/sessions/tokens';
import { clip } from '../platform/database/models';
import { readDeviceCookie } from './cookies';

/** One spelling for each address: an IPv4 client of a dual-stack socket shows as ::ffff:192.0.2.1. */
function canonicalAddress(text = ''): string | undefined {
  const address = text.replace(/%.*/, '');
  if (isIP(address) === 4) return address;
  return isIP(address) === 6 && ipaddr.isValid(address) ? ipaddr.process(address).toString() : undefined;
}

export const requestIdOf = (response: Response): string => String(response.getHeader(HEADERS.requestId));

export const languageOf = (request: Request): Language => (request.acceptsLanguages('en', 'es') === 'es' ? 'es' : 'en');

/** X-Forwarded-For is never read: only the gateway knows how many of its hops to believe. */
export function clientOf(request: Request, response: Response): Client {
  const userAgent = request.headers['user-agent'];
  const fromGateway = canonicalAddress(request.get(HEADERS.clientAddress));
  const device = readDeviceCookie(request);
  return {
    address: fromGateway ?? canonicalAddress(request.socket.remoteAddress) ?? 'unknown',
    userAgent: userAgent ? clip(userAgent) : null,
    requestId: requestIdOf(response),
    language: languageOf(request),
    device: device ?? randomToken(),
    isNewDevice: device === undefined,
  };
}

/**
 * Whether the page is on a listed origin or on the gateway's own. An Ingress may end TLS without saying so, so https on
 * our host always counts as ours. Plain http counts only when the request came that way.
 */
export function isTrustedOrigin(request: Request, listed: readonly string[]): boolean {
  const { origin = '', host = '' } = request.headers;
  const schemes = request.get('x-forwarded-proto') === 'https' ? ['https'] : ['https', 'http'];
  return listed.includes(origin) || schemes.some((scheme) => normaliseOrigin(`${scheme}://${host}`) === origin);
}
