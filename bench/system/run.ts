import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Environment } from '../../common/settings';

/** What the command line sets. */
export interface Plan {
  rounds: number;
  seconds: number;
  users: number;
  minutes: number;
}

/** One benchmark's surroundings. */
export interface Run extends Plan {
  /** The caller's own, for finding and installing tools. The system under test gets none of its settings. */
  environment: Environment;
  /** Deleted at the end. */
  folder: string;
  /** Stops the part at the end. */
  keep: <Part extends { stop(): Promise<void> }>(part: Part) => Part;
}

export async function withRun(plan: Plan, environment: Environment, work: (run: Run) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'techcup-bench-'));
  const parts: { stop(): Promise<void> }[] = [];
  const keep: Run['keep'] = (part) => {
    parts.unshift(part);
    return part;
  };
  let ending: Promise<void> | undefined;
  const end = () =>
    (ending ??= (async () => {
      for (const part of parts) await part.stop();
      rmSync(folder, { recursive: true, force: true });
    })());
  // The large database takes gigabytes, so Ctrl-C cleans up too.
  const interrupt = () => void end().then(() => process.exit(130));
  process.on('SIGINT', interrupt);
  try {
    await work({ ...plan, environment, folder, keep });
  } finally {
    await end();
    process.off('SIGINT', interrupt);
  }
}
