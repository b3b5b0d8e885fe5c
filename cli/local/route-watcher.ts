import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RouteTable } from '../../charts/routing/table';

/** Looks rather than subscribes: editors replace files, and shared folders of virtual machines send no events. */
const LOOK_EVERY_MS = 150;

/** A load that fails does not tell which files it wanted, so it is tried again even when no known file changes. */
const RETRY_EVERY_MS = 1_000;

export interface RouteWatch {
  /** What the routes in force were read from. */
  files: readonly string[];
  /** `stampOf(files)` when they were read, which may be well before the watch begins. */
  stamp: string;
  load: () => { table: RouteTable; files: readonly string[] };
  apply: (table: RouteTable) => Promise<void>;
  report: (message: string) => void;
  signal: AbortSignal;
}

export function stampOf(files: Iterable<string>): string {
  const stats = [...files].map((file) => statSync(file, { throwIfNoEntry: false }));
  return JSON.stringify(stats.map((stat) => [stat?.ino, stat?.size, stat?.ctimeMs]));
}

/** Applies the routes each time that their files are saved, until `signal` aborts. A broken file changes nothing. */
export async function watchRoutes({ files, stamp, load, apply, report, signal }: RouteWatch): Promise<void> {
  const watched = new Set(files);
  let tried = stamp;
  let seen = tried;
  let failure: { message: string; at: number } | undefined;
  while (!signal.aborted) {
    await sleep(LOOK_EVERY_MS);
    const previous = seen;
    seen = stampOf(watched);
    const saved = seen !== tried;
    const due = saved || (failure && performance.now() - failure.at > RETRY_EVERY_MS);
    // A file that is still changing may be half written.
    if (!due || seen !== previous) continue;
    tried = seen;
    try {
      const loaded = load();
      for (const file of loaded.files) watched.add(file);
      await apply(loaded.table);
      failure = undefined;
      report(`The new routes are in force (${loaded.table.hash}).`);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      if (saved || message !== failure?.message) report(`${message}\nThe old routes stay.`);
      failure = { message, at: performance.now() };
    }
  }
}
