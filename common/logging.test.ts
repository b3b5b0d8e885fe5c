import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

/** A program that logs when its input ends, says so on standard error, and goes on with `then`. */
function logging({ lines, then }) {
  const script = `
    const log = require('./logging').createLogger('test', 'info');
    process.stdin.resume().on('end', () => {
      for (let n = 0; n < ${lines}; n++) log.info('a line');
      console.error('logged');
      ${then};
    });`;
  const options = { cwd: join(__dirname, '../dist/common'), timeout: 20_000, killSignal: 'SIGKILL' };
  return spawn(process.execPath, ['-e', script], options);
}

const EXIT = "require('./program').exit(7)";

test.each([
  ['goes on', `setTimeout(() => ${EXIT}, 100)`],
  ['exits', EXIT],
])('a program %s when the reader of its log is gone', async (_, then) => {
  const child = logging({ lines: 2, then });
  await once(child.stdout.destroy(), 'close');
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([7, null]);
});

test('a reader that is behind still gets the last lines', async () => {
  const child = logging({ lines: 10_000, then: EXIT });
  child.stdin.end();
  await once(child.stderr, 'data');
  expect((await text(child.stdout)).match(/a line/g)).toHaveLength(10_000);
});
