import { until, useIdentity } from '../../testing/replica';
import { deleteOldAuditRows } from './retention';

const { world, identity } = useIdentity();
const details = async () =>
  (await world.sql("SELECT DISTINCT details FROM audit_logs WHERE action = 'LOGOUT' ORDER BY 1")).map(
    (row) => row.details,
  );

test('old audit rows go only once a retention is set, and the log stays append-only', async () => {
  await world.sql(`INSERT INTO audit_logs (action, details, timestamp)
    SELECT 'LOGOUT', 'old', now() - interval '31 days' FROM generate_series(1, 2500)
    UNION ALL VALUES ('LOGOUT', 'recent', now() - interval '29 days'), ('LOGOUT', 'undated', NULL)`);
  await deleteOldAuditRows(identity.context);
  expect(await details()).toEqual(['old', 'recent', 'undated']);

  const pruning = await world.start({
    AUDIT_RETENTION_DAYS: '30',
    CLEANUP_INTERVAL_MS: '100',
    DATABASE_POOL_SIZE: '1',
  });
  await until(async () => !(await details()).includes('old'));
  expect(await details()).toEqual(['recent', 'undated']);
  await expect(pruning.context.database.select('DELETE FROM audit_logs')).rejects.toThrow('append-only');
});
