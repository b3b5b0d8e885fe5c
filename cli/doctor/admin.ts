import jwt from 'jsonwebtoken';
import { z } from 'zod';
import type { components } from '../../identity/http/api';
import { DECOY } from './address';
import { resultsOf, type Result } from './report';
import { visit, type Reply, type Site } from './site';

const { finding } = resultsOf('login');

export type Diagnostics = components['schemas']['Diagnostics'];

export interface Credentials {
  email: string;
  password: string;
}

/** What an admin gets to see. */
export interface Inside {
  login: Reply;
  reply: Reply;
  diagnostics: Diagnostics;
}

const session = z.object({ accessToken: z.string() });
const refusal = z.object({ error: z.string() });

const FIXES: Record<number, string> = {
  401: "Check the email and the password. `techcup admin reset` recovers an admin's.",
  403: 'Use an active ADMIN. If it has an authenticator app, type the six digits right after the password.',
  404: 'Upgrade the deployment: its release has no diagnostics.',
  429: 'Wait, and try again.',
};

function refused(what: string, { status, body }: Reply): Result {
  const message = `${what} gets ${status}. ${refusal.safeParse(body).data?.error ?? ''}`.trim();
  return finding(message, FIXES[status] ?? 'Check the pods of identity and ext-authz, and the database.');
}

/** Logs in, asks, and ends that one session. A logout would end all of the admin's. */
export async function lookInside(site: Site, credentials: Credentials): Promise<Inside | Result> {
  const login = await visit(site, '/api/identity/login', { method: 'POST', body: credentials });
  const token = session.safeParse(login.body).data?.accessToken;
  if (token === undefined) return refused('The login', login);
  const headers = { authorization: `Bearer ${token}` };
  try {
    const reply = await visit(site, '/api/identity/diagnostics', { headers: { ...headers, 'x-forwarded-for': DECOY } });
    if (reply.status !== 200) return refused('The request for diagnostics', reply);
    return { login, reply, diagnostics: reply.body as Diagnostics };
  } finally {
    const sessionId = String(jwt.decode(token, { json: true })?.sid);
    await visit(site, `/api/identity/sessions/${sessionId}`, { method: 'DELETE', headers });
  }
}
