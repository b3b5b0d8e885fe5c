import { parse, serialize } from 'cookie';
import type { Request, Response } from 'express';
import type { Settings } from '../settings';
import type { Grant } from '../core/sessions/tokens';

const NAME = 'refresh_token';

export const readRefreshCookie = (request: Request): string | undefined => parse(request.headers.cookie ?? '')[NAME];

function setCookie(response: Response, settings: Settings, { value, maxAge }: { value: string; maxAge: number }): void {
  const { COOKIE_SECURE: secure, COOKIE_SAME_SITE: sameSite } = settings;
  response.setHeader('set-cookie', serialize(NAME, value, { httpOnly: true, path: '/', secure, sameSite, maxAge }));
}

export function sendGrant(response: Response, settings: Settings, { body, refreshToken }: Grant): void {
  setCookie(response, settings, { value: refreshToken, maxAge: Math.ceil(settings.JWT_REFRESH_EXPIRATION / 1000) });
  response.json(body);
}

export function clearRefreshCookie(response: Response, settings: Settings): void {
  setCookie(response, settings, { value: '', maxAge: 0 });
}
