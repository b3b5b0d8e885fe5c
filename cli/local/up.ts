import { resolveSettings } from '../../charts/deployment/settings';
import { stopRequested } from '../../common/program';
import { UsageError } from '../../common/settings';
import { withDotenv } from '../project/dotenv';
import { findProjectFile } from '../project/files';
import { loadModule, loadRoutes } from '../project/load';
import { banner } from './banner';
import { localSecrets, type Place } from './data-folder';
import { stampOf, watchRoutes } from './route-watcher';
import { startStack, type Stack } from './stack';

/** Runs the whole system in the foreground, until a signal comes or one of its parts ends. */
export async function up({ environment, cwd }: Place): Promise<void> {
  const place = { environment: withDotenv(environment, cwd), cwd };
  const { table, files } = loadRoutes({ cwd });
  const stamp = stampOf(files);
  const settingsFile = findProjectFile(cwd, 'settings.ts');
  const { rememberDecisions, origins } = resolveSettings(settingsFile ? loadModule(settingsFile).exports.default : {});

  const stopping = new AbortController();
  const { signal } = stopping;
  const stopped = stopRequested().then(() => stopping.abort());
  let stack: Stack;
  try {
    stack = await startStack({
      ...place,
      table,
      rememberDecisions,
      origins,
      signal,
      onLine: console.log,
      onStandIn: ({ name, urlSetting }) => console.log(`A stand-in plays ${name}, because ${urlSetting} is not set.`),
    });
  } catch (error) {
    if (signal.aborted) return;
    throw error;
  }

  try {
    const apply = (next: typeof table) => stack.updateRoutes(next);
    const watching = watchRoutes({ files, stamp, load: () => loadRoutes({ cwd }), apply, report: console.log, signal });
    console.log(await banner(stack, localSecrets(place).ADMIN_DEFAULT_PASSWORD));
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
