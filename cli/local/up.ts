import { join, relative } from 'node:path';
import { stopRequested } from '../../common/program';
import { UsageError } from '../../common/settings';
import { withDotenv } from '../project/dotenv';
import { loadRoutes, loadSettingsOrDefaults } from '../project/load';
import type { Workspace } from '../workspace';
import { provideDemoAccounts } from './accounts';
import { banner } from './banner';
import { dataFolder, localSecrets } from './data-folder';
import { logToFile } from './log';
import { stampOf, watchRoutes } from './route-watcher';
import { startStack, type Stack } from './stack';

export interface UpOptions extends Workspace {
  /** Default: the project's routes.ts. */
  routes?: string;
  demo?: boolean;
}

/** Runs the whole system in the foreground, until a signal comes or one of its parts ends. */
export async function up({ environment, cwd, routes, demo }: UpOptions): Promise<void> {
  const workspace = { environment: withDotenv(environment, cwd), cwd };
  if (demo && workspace.environment.DATABASE_URL?.trim()) {
    throw new UsageError(
      '--demo makes an ADMIN and prints its password, so it is only for a database that the stack made. Unset DATABASE_URL.',
    );
  }
  const load = () => loadRoutes({ cwd, file: routes });
  const { table, files } = load();
  const stamp = stampOf(files);
  const { rememberDecisions, origins, cors } = loadSettingsOrDefaults({ cwd });
  const madeUpPassword = localSecrets(workspace).ADMIN_DEFAULT_PASSWORD;

  // A program that reads the output gets the JSON lines, and a person gets the banner.
  const logFile = process.stdout.isTTY ? join(dataFolder(workspace), 'stack.log') : undefined;
  const notes = logFile ? [`The log is in ${relative(cwd, logFile)}. Warnings and errors also show here.`] : [];
  let note: (text: string) => void = (text) => notes.push(text);
  if (logFile) console.log('Starting TechCup…');

  const stopping = new AbortController();
  const { signal } = stopping;
  const stopped = stopRequested().then(() => stopping.abort());
  let stack: Stack;
  try {
    stack = await startStack({
      ...workspace,
      table,
      rememberDecisions,
      origins,
      cors,
      withHome: true,
      signal,
      onLine: logFile ? logToFile(logFile) : console.log,
      onStandIn: ({ name, urlSetting }) => note(`A stand-in plays ${name}, because ${urlSetting} is not set.`),
    });
  } catch (error) {
    if (signal.aborted) return;
    throw error;
  }

  try {
    const apply = (next: typeof table) => stack.updateRoutes(next);
    const accounts = demo ? await provideDemoAccounts(stack, madeUpPassword) : [];
    console.log(await banner(stack, { madeUpPassword, demo: accounts, notes }));
    note = console.log;
    const watching = watchRoutes({ files, stamp, load, apply, report: console.log, signal });
    await Promise.race([stopped, watching, failureOf(stack)]);
  } finally {
    stopping.abort();
    await stack.stop();
  }
}

async function failureOf({ envoy, identities, extAuthzs, database }: Stack): Promise<never> {
  const children = [envoy, ...identities, ...extAuthzs, database].flatMap((part) => part.process ?? []);
  const ended = await Promise.race(children.map((child) => child.exited.then(() => child)));
  throw new UsageError(`${ended.name} stopped by itself:\n${ended.tail()}`);
}
