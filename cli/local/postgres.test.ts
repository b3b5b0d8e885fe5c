import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { query } from '../../e2e/support/database';
import { startPostgres } from './postgres';

test('a database in a private folder keeps its rows over a restart, and wants its password', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'techcup-test-'));
  const options = { directory: join(folder, 'postgres'), password: 'p@ss/word' };
  const first = await startPostgres(options);
  await query(first.url, 'CREATE TABLE kept AS SELECT 7 AS n');
  await first.stop();

  const second = await startPostgres(options);
  try {
    expect(await query(second.url, 'SELECT n FROM kept')).toEqual([{ n: 7 }]);
    await expect(query(second.url.replace('word', 'wrong'), 'SELECT 1')).rejects.toThrow(/password/);
  } finally {
    await second.stop();
    rmSync(folder, { recursive: true });
  }
});
