import type { Caller } from '../../core/sessions/authenticate';
import { authenticatePage } from '../../core/sessions/hosted';
import type { Grant } from '../../core/sessions/tokens';
import { setDeviceCookie } from '../../http/cookies';
import { pageCookie } from './cookies';
import type { Visit } from './page';

const cookie = pageCookie('session');

export async function callerOf(visit: Visit): Promise<Caller | undefined> {
  const token = cookie.read(visit);
  return token ? authenticatePage(visit.context, token) : undefined;
}

/** It leaves the frontend's refresh cookie alone: beside an old auth_state, a new one would swap the person. */
export function keepSession(visit: Visit, { pageToken }: Grant): void {
  if (!pageToken) throw new Error('The session was not started for the hosted pages');
  cookie.set(visit, pageToken);
  setDeviceCookie(visit.response, visit.context.settings, visit.client.device);
}

export const forgetSession = cookie.clear;
