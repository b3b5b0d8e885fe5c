import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

test.each([
  ['goes on', 'setTimeout(() => process.exit(7), 100)'],
  ['exits', 'process.exit(7)'],
])('a program %s when the reader of its log is gone', async (_, then) => {
  const script = `
    const log = require('./logging').createLogger('test', 'info');
    process.stdin.resume().on('end', () => { log.info('one'); log.info('two'); ${then}; });`;
  const options = { cwd: join(__dirname, '../dist/common'), timeout: 20_000, killSignal: 'SIGKILL' };
  const child = spawn(process.execPath, ['-e', script], options);
  await once(child.stdout.destroy(), 'close');
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([7, null]);
});
