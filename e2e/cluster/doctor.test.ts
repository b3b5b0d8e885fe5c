import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/http';
import { allSettled, kubectl } from './support/kubectl';
import { operate } from './support/operate';
import { deploy } from './support/project';
import { currentRun } from './support/run';

const { admin, clientAddress, folder, ingress, siblingNamespace, teams, trustedProxyHops } = currentRun();

async function findings() {
  writeFileSync(join(folder, 'ca.pem'), ingress.cert);
  const way = ['--connect-to', new URL(ingress.url).host, '--ca', 'ca.pem'];
  const behindNat = clientAddress ? ['--client-address', clientAddress] : [];
  const args = ['doctor', `https://${ingress.host}`, '--json', '--email', admin.email, ...way, ...behindNat];
  const { status, stdout } = await operate(args, { input: admin.password });
  const found = JSON.parse(stdout).results.filter(({ outcome }) => outcome === 'finding');
  expect(status).toBe(found.length > 0 ? 1 : 0);
  return found.map(({ check, fix }) => `${check}: ${fix}`);
}

afterAll(async () => {
  await kubectl(['delete', 'secret/techcup-mail', '--ignore-not-found']);
  await deploy();
  await allSettled();
}, 600_000);

test('doctor finds nothing on a sound deployment', async () => {
  const tournaments = { service: 'tournaments', namespace: siblingNamespace, port: 8084 };
  const siblings = { teams: { url: teams.url, ca: teams.cert }, tournaments, competition: tournaments };
  await deploy({ origins: [`https://app.${ingress.host}`], siblings });
  await allSettled();
  await eventually(async () => expect(await findings()).toEqual([]));
});

test('doctor finds each of five planted faults', async () => {
  const smtp = '--from-literal=SMTP_URL=smtp://no-such-service:587';
  await kubectl(['create', 'secret', 'generic', 'techcup-mail', smtp]);
  // The usual deployment of these tests already has a frontend on another site, and no competition service.
  const environment = { MAIL_FROM: 'no-reply@techcup.test', PUBLIC_URL: `https://${ingress.host}` };
  await deploy({ cookieSecure: false, trustedProxyHops: trustedProxyHops + 1, identity: { environment } });
  await allSettled();
  const expected = [
    /^cookie: .*cookieSecure: true/,
    /^cookie: .*cookieSameSite/,
    new RegExp(`^address: .*trustedProxyHops: ${trustedProxyHops}`),
    /^siblings: .*siblings\.competition/,
    /^mail: .*SMTP_URL/,
  ];
  expect(await findings()).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
