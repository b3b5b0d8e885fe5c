import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer, text } from 'node:stream/consumers';
import { UsageError, type Environment } from '../../common/settings';

export interface Execution {
  environment: Environment;
  /** Secrets go here, never into the arguments, which every user of the machine can read. */
  input?: string | Buffer;
}

/** Runs a program and gives its standard output. */
export async function execute(program: string, args: string[], { environment, input }: Execution): Promise<Buffer> {
  const child = spawn(program, args, { env: environment });
  // A program that fails stops reading, and its own complaint says more than EPIPE.
  child.stdin.on('error', () => undefined).end(input);
  const ended = once(child, 'close').catch(() => {
    throw new UsageError(`${program} is needed, and is not on PATH.`);
  });
  const [output, complaint] = await Promise.all([buffer(child.stdout), text(child.stderr), ended]);
  if (child.exitCode !== 0) throw new UsageError(`${program} failed: ${complaint.trim()}`);
  return output;
}
