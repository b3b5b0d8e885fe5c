import { execFile } from 'node:child_process';
import { join } from 'node:path';

/** Runs `techcup`, and gives its exit status and all that it printed. `stopAt` kills it once it has printed that. */
export function runTechcup(args, { cwd, env = {}, input = '', stopAt } = {}) {
  const command = [join(__dirname, '../../../dist/cli/main.js'), ...args];
  return new Promise((resolve) => {
    const options = { cwd, env: { PATH: process.env.PATH, ...env } };
    const child = execFile(process.execPath, command, options, (error, stdout, stderr) =>
      resolve({ status: error?.signal ?? error?.code ?? 0, stdout, output: stdout + stderr }),
    );
    child.stdout.on('data', (text) => stopAt && text.includes(stopAt) && child.kill('SIGKILL'));
    child.stdin.on('error', () => {}).end(input);
  });
}
