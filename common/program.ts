import { UsageError } from './settings';

/** Runs a program's `main`. A failure is printed and ends the process with status 1. */
export function runProgram(name: string, main: () => Promise<void>): void {
  main().catch((error: unknown) => {
    // Not the error object itself: a database error carries the values of its query.
    const text = error instanceof Error ? describe(error) : String(error);
    process.stderr.write(`${name}: ${text}\n`, () => process.exit(1));
  });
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
