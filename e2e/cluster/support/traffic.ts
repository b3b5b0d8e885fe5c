import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ingress, register } from './client';

const PAUSE_MS = 20;
const LONGEST_MS = 600_000;

/** Takes longer than a gateway pod drains, so one is under way whenever a pod stops. */
async function* slowUpload() {
  for (let second = 0; second < 14; second += 1) yield await sleep(1000, 'x');
}

/**
 * Keeps reads, writes, refreshes and slow uploads going through the Ingress while `action` runs, and gives the ones
 * that failed. The client never retries. A refresh that was sent twice fails too, since its cookie works once.
 */
export async function failuresDuring(action) {
  let { token, cookie } = await register();
  const kinds = {
    'GET a sibling': () => ingress.get('/api/tournaments', { token }),
    'POST to a sibling': () => ingress.post('/api/tournaments', { token, json: { name: 'Copa' } }),
    'GET identity': () => ingress.get('/api/identity/me', { token }),
    'POST to identity': async () => {
      const response = await ingress.post('/api/identity/refresh', { cookie });
      if (response.status === 200) [token, cookie] = [response.body.accessToken, response.cookie];
      return response;
    },
    'upload slowly': () => ingress.post('/api/tournaments', { token, body: Readable.from(slowUpload()) }),
  };

  const failures = [];
  let sent = 0;
  let deadline = Date.now() + LONGEST_MS;
  async function keepSending([kind, request]) {
    do {
      const { status, text } = await request().catch((error) => ({ text: error.message }));
      sent += 1;
      if (status !== 200) failures.push(`${new Date().toISOString()} ${kind}: ${status} ${text}`);
      await sleep(PAUSE_MS);
    } while (Date.now() < deadline);
  }

  const clients = Object.entries(kinds).map(keepSending);
  try {
    await action();
  } finally {
    deadline = 0;
    await Promise.all(clients);
  }
  process.stderr.write(`${failures.length} of ${sent} requests failed: ${expect.getState().currentTestName}\n`);
  return failures;
}
