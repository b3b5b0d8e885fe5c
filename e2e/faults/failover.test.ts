import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '../../cli/local/postgres';
import { createLogger } from '../../common/logging';
import { migrate } from '../../identity/platform/database/migrate';
import { query } from '../support/database';
import { eventually } from '../support/http';
import { useReplicatedSystem } from '../support/replicas';
import { signal, stopAndListFamily } from './processes';
import { expectPromisesKept, FAULT_SETTINGS } from './promises';

const folder = mkdtempSync(join(tmpdir(), 'techcup-test-'));
const password = 'failover';
let primary, standby, current;

/** Like an operator's read-write Service, it leads to whichever server is the primary now. */
const service = createServer((client) => {
  const server = connect(current.port, '127.0.0.1');
  client.on('error', () => server.destroy()).pipe(server);
  server.on('error', () => client.destroy()).pipe(client);
});

async function startPair() {
  const [first, second] = [join(folder, 'first'), join(folder, 'second')];
  // The copy of a server that stopped cleanly is a base backup.
  await (await startPostgres({ directory: first, password })).stop();
  execFileSync('cp', ['-Rp', first, second]);
  writeFileSync(join(second, 'standby.signal'), '');
  primary = await startPostgres({ directory: first, password, settings: { synchronous_standby_names: '*' } });
  standby = await startPostgres({ directory: second, password, settings: { primary_conninfo: primary.url } });
  await eventually(async () =>
    expect(await query(primary.url, 'SELECT sync_state FROM pg_stat_replication')).toEqual([{ sync_state: 'sync' }]),
  );
}

const system = useReplicatedSystem(async () => {
  await startPair();
  current = primary;
  await once(service.listen(0, '127.0.0.1'), 'listening');
  const DATABASE_URL = primary.url.replace(`:${primary.port}/`, `:${service.address().port}/`);
  return { environment: { ...FAULT_SETTINGS, DATABASE_URL } };
});
afterAll(async () => {
  service.close();
  await Promise.all([primary?.stop(), standby?.stop()]);
  rmSync(folder, { recursive: true });
});

test('identity does not start on the standby', async () => {
  await expect(migrate({ DATABASE_URL: standby.url }, createLogger('test', 'error'))).rejects.toThrow(/standby/);
});

test('killing the primary and promoting the standby under load loses no registration and revives no logout', async () => {
  const outcomes = await expectPromisesKept(system, async ({ traffic }) => {
    for (let round = 0; round < 5; round++) await traffic.nextRound();
    signal(stopAndListFamily(primary), 'SIGKILL');
    await traffic.nextRound();
    await query(standby.url, 'SELECT pg_promote()');
    current = standby;
  });
  expect(outcomes).toMatchObject({ sibling: ['200'], revoked: ['401 token_revoked'] });
  expect(outcomes.write).toEqual(expect.arrayContaining(['201', '204', '503 service_unavailable']));
}, 180_000);
