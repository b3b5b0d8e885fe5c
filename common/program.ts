import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from './settings';

/** Runs a program's `main`. A failure is printed and ends the process with status 1. */
export function runProgram(name: string, main: () => Promise<void>): void {
  main().catch((error: unknown) => {
    // Not the error object itself: a database error carries the values of its query.
    const text = error instanceof Error ? describe(error) : String(error);
    process.stderr.write(`${name}: ${text}\n`, () => void exit(1));
  });
}

const LOG_PATIENCE_MS = 2_000;

/** Ends the process whatever is still under way, once a slow reader has had a moment to take the last log lines. */
export async function exit(status: number): Promise<never> {
  await Promise.race([new Promise((resolve) => process.stdout.write('', resolve)), sleep(LOG_PATIENCE_MS)]);
  process.exit(status);
}

function describe(error: Error): string {
  if (error instanceof UsageError || !error.stack) return error.message;
  return error.stack.includes(error.message) ? error.stack : `${error.message}\n${error.stack}`;
}

/** Resolves at the first SIGTERM, SIGINT or SIGHUP. Later ones are ignored: Ctrl-C under npm arrives twice. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => resolve());
  });
}
