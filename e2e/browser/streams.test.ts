import jwt from 'jsonwebtoken';
import { route, service } from '../../charts';
import production from '../../charts/routes.production';
import { echoWebSockets } from '../gateway/live';
import { registrationForm } from '../support/people';
import { useSystem } from '../support/stack';
import { useBrowser } from './chromium';

const TOKEN_MS = 8_000;

const scores = service({ name: 'scores', port: 8086, docs: false });
const site = service({ name: 'site', port: 80, docs: false });
const system = useSystem({
  environment: { JWT_EXPIRATION: String(TOKEN_MS) },
  routes: [
    ...production,
    route({ id: 'live', path: '/api/live/**', stream: true, to: scores }),
    route({ id: 'frontend', methods: ['GET', 'HEAD'], path: '/**', public: true, to: site }),
  ],
});
const browser = useBrowser();

/** Runs in the page. */
async function visit(form) {
  const body = JSON.stringify(form);
  const registration = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
  const { accessToken, user } = await (await fetch('/api/identity/register', registration)).json();
  const headers = { authorization: `Bearer ${accessToken}` };
  const profile = await (await fetch(`/api/users/${user.id}`, { headers })).json();
  const deletion = await (await fetch(`/api/users/${user.id}`, { method: 'DELETE', headers })).json();

  async function followSocket() {
    const socket = new WebSocket(`ws://${location.host}/api/live`, [`bearer.${accessToken}`]);
    const heard = [];
    socket.onopen = () => socket.send('gol');
    socket.onmessage = ({ data }) => heard.push(data);
    await new Promise((resolve) => (socket.onclose = resolve));
    return { heard, endedAt: Date.now() };
  }
  async function followEvents() {
    const response = await fetch('/api/live', { headers: { ...headers, accept: 'text/event-stream' } });
    const heard = [];
    const sink = new WritableStream({ write: (text) => void heard.push(text) });
    await response.body.pipeThrough(new TextDecoderStream()).pipeTo(sink).catch(String);
    return { heard, endedAt: Date.now() };
  }
  const [socket, events] = await Promise.all([followSocket(), followEvents()]);
  return { accessToken, user, profile, deletion, socket, events };
}

test('on the gateway’s own origin, a new player reads her profile, cannot delete it, and follows scores until her token expires', async () => {
  const { siblings } = system;
  siblings.site.behaviour = (_, response) => response.setHeader('content-type', 'text/html').end('<h1>TechCup</h1>');
  siblings.scores.behaviour = (_, response) =>
    response.setHeader('content-type', 'text/event-stream').write('data: gol\n\n');
  echoWebSockets(siblings.scores);

  const form = registrationForm({ role: 'PLAYER' });
  const seen = await (await browser.openTab(`${system.url}/home`)).evaluate(visit, form);

  expect(seen).toMatchObject({
    profile: { id: seen.user.id, email: form.email },
    deletion: { code: 'forbidden' },
    socket: { heard: ['gol'] },
    events: { heard: ['data: gol\n\n'] },
  });
  for (const { endedAt } of [seen.socket, seen.events]) {
    expect(endedAt).toBeGreaterThan(jwt.decode(seen.accessToken).exp * 1000 - 100);
  }
  expect(siblings.site.last().headers).not.toHaveProperty('x-internal-secret');
});
