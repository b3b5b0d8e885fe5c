import { randomUUID } from 'node:crypto';
import { Agent } from 'node:https';
import { send } from '../../support/http';
import { currentRun } from './run';

let agent;

/** Verifies the Ingress's certificate, and keeps connections open as a browser does. */
export function tlsAgent() {
  const { host, cert } = currentRun().ingress;
  return (agent ??= new Agent({ ca: cert, servername: host, keepAlive: true, timeout: 30_000 }));
}

function sender(method) {
  return (path, request = {}) => {
    const { url, host } = currentRun().ingress;
    return send(url, { method, path, agent: tlsAgent(), ...request, headers: { host, ...request.headers } });
  };
}

export const ingress = { get: sender('GET'), post: sender('POST'), patch: sender('PATCH') };

function session({ status, text, body, cookie }) {
  if (!body?.accessToken) throw new Error(`There is no session in ${status} ${text}`);
  return { token: body.accessToken, user: body.user, cookie };
}

export async function logIn({ email, password }) {
  return session(await ingress.post('/api/identity/login', { json: { email, password } }));
}

export async function register() {
  const login = { email: `${randomUUID()}@techcup.test`, password: 'a password of some length' };
  const profile = {
    name: 'Ana',
    birthDate: '2001-02-03',
    documentType: 'CC',
    documentNumber: 1,
    relationship: 'STUDENT',
  };
  return { ...login, ...session(await ingress.post('/api/identity/register', { json: { ...login, ...profile } })) };
}
