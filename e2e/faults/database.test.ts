import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { answersOk, freePort } from '../../cli/local/ports';
import { startPostgres } from '../../cli/local/postgres';
import { eventually, expectError } from '../support/http';
import { metric } from '../support/metrics';
import { register, tryLogIn, tryRefresh } from '../support/people';
import { useReplicatedSystem } from '../support/replicas';
import { signal, stopAndListFamily, whileFrozen } from './processes';
import { expectPromisesKept, FAULT_SETTINGS } from './promises';

// Other test files share the run's PostgreSQL, so this one breaks its own.
const folder = mkdtempSync(join(tmpdir(), 'techcup-test-'));
let port, postgres;

async function start() {
  port ??= await freePort();
  postgres = await startPostgres({ directory: join(folder, 'postgres'), password: 'for this file', port });
}

const system = useReplicatedSystem(async () => {
  await start();
  return { environment: { ...FAULT_SETTINGS, DATABASE_URL: postgres.url, DATABASE_TIMEOUT_MS: '2500' } };
});
afterAll(async () => {
  await postgres.stop();
  rmSync(folder, { recursive: true });
});

const thenStart = (end) => async (meanwhile) => {
  await end();
  await meanwhile().finally(start);
};

function crash() {
  signal(stopAndListFamily(postgres), 'SIGKILL');
  return postgres.stop();
}

const untilDatabaseUp = (value) =>
  eventually(async () => {
    for (const replica of system.identities) expect(await metric(replica, 'techcup_database_up')).toBe(value);
  });

test.each([
  ['killed', thenStart(crash)],
  ['restarted', thenStart(() => postgres.stop())],
  ['stalled', (meanwhile) => whileFrozen(stopAndListFamily(postgres), meanwhile)],
])('while PostgreSQL is %s the siblings keep serving, and login and refresh answer 503', async (_, during) => {
  const luis = await register(system);
  const outcomes = await expectPromisesKept(system, async ({ token }) => {
    await during(async () => {
      const requests = [tryLogIn(system, luis), tryRefresh(system, luis), system.get('/api/identity/me', { token })];
      for (const response of await Promise.all(requests)) {
        expectError(response, 'service_unavailable');
        expect(Number(response.headers['retry-after'])).toBeGreaterThan(0);
      }
      await untilDatabaseUp(0);
      for (const { operationsUrl } of [...system.identities, ...system.extAuthzs]) {
        expect(await answersOk(`${operationsUrl}/readyz`)).toBe(true);
      }
    });
    await untilDatabaseUp(1);
  });
  expect(outcomes).toMatchObject({ sibling: ['200'], revoked: ['401 token_revoked'] });
  // Outside a browser there is no leeway, so the refresh that got 503 cannot have used the cookie up.
  expect((await tryRefresh(system, luis)).status).toBe(200);
});
