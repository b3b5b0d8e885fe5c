import { parse, serialize, type SerializeOptions } from 'cookie';
import type { Request, Response } from 'express';
import { KNOWN_FOR_MS } from '../core/throttles/guesses';
import type { Settings } from '../settings';

const REFRESH = 'refresh_token';
const DEVICE = 'techcup_device';

/** One version of the Java service set its cookie here, and the frontend reaches the same place by the other. */
const JAVA_PATHS = ['/api/identity/refresh', '/api/auth/refresh'];

/** Every value of the name. A browser keeps one for each path and domain, and sends them all. */
function readCookies(request: Request, name: string): string[] {
  const pairs = (request.headers.cookie ?? '').split(';');
  return pairs.flatMap((pair) => parse(pair)[name] || []);
}

export const readRefreshCookies = (request: Request): string[] => readCookies(request, REFRESH);

export const readDeviceCookie = (request: Request): string | undefined =>
  readCookies(request, DEVICE).find((value) => /^[\w-]{43}$/.test(value));

function setCookie(
  response: Response,
  settings: Settings,
  { name, value, ...options }: SerializeOptions & { name: string; value: string },
): void {
  const { COOKIE_SECURE: secure, COOKIE_SAME_SITE: sameSite } = settings;
  response.append('set-cookie', serialize(name, value, { httpOnly: true, path: '/', secure, sameSite, ...options }));
}

export function setRefreshCookie(response: Response, settings: Settings, value: string): void {
  setCookie(response, settings, { name: REFRESH, value, maxAge: Math.ceil(settings.JWT_REFRESH_EXPIRATION / 1000) });
}

/** It signs nobody in, so it may come along on an arrival from another site, and it outlasts a logout. */
export function setDeviceCookie(response: Response, settings: Settings, value: string): void {
  const sameSite = settings.COOKIE_SAME_SITE === 'none' ? 'none' : 'lax';
  setCookie(response, settings, { name: DEVICE, value, sameSite, maxAge: KNOWN_FOR_MS / 1000 });
}

export function clearJavaCookie(response: Response, settings: Settings): void {
  for (const path of JAVA_PATHS) setCookie(response, settings, { name: REFRESH, value: '', maxAge: 0, path });
}

export function clearRefreshCookies(response: Response, settings: Settings): void {
  setCookie(response, settings, { name: REFRESH, value: '', maxAge: 0 });
  clearJavaCookie(response, settings);
}
