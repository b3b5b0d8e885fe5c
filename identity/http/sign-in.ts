import type { Response } from 'express';
import type { Client } from '../core/context';
import type { SignInOutcome } from '../core/sessions/sign-in';
import { Refusal } from '../platform/refusal';
import type { Settings } from '../settings';
import { setDeviceCookie, setRefreshCookie } from './cookies';

/** Answers with the session body and its cookies, or says which step is missing. */
export function sendSignIn(
  { response, client }: { response: Response; client: Client },
  settings: Settings,
  { grant, needs }: SignInOutcome,
): void {
  if (needs === 'code') throw new Refusal('code_required');
  if (!grant) {
    // The frontend has no link to our pages, but it shows this text.
    const page = `${settings.PUBLIC_URL ?? ''}/identity/login`;
    throw new Refusal('factor_required', { hint: { en: `Set one up at ${page}`, es: `Actívalo en ${page}` } });
  }
  setRefreshCookie(response, settings, grant.refreshToken);
  setDeviceCookie(response, settings, client.device);
  response.json(grant.body);
}
