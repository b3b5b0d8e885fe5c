import { authenticate, type Caller } from '../../core/sessions/authenticate';
import { Refusal } from '../../platform/refusal';
import { pageCookie } from './cookies';
import type { Visit } from './page';

export const sessionCookie = pageCookie('session');

export async function callerOf(visit: Visit): Promise<Caller | undefined> {
  const token = sessionCookie.read(visit);
  if (!token) return undefined;
  return authenticate(visit.context, `Bearer ${token}`).catch((error: unknown) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });
}
