import { join, resolve } from 'node:path';
import { renderManifests } from '../../charts/kubernetes/chart';
import type { System } from '../../charts/kubernetes/system';
import { UsageError } from '../../common/settings';
import { findEnvoy } from '../local/envoy-binary';
import { withDotenv } from '../project/dotenv';
import { loadRoutes, loadSettings } from '../project/load';
import type { Workspace } from '../workspace';
import { applyChanges, changesFor } from './folder';
import { addressVariables, withEnvironment, withImage } from './settings';
import { validateGateway } from './validate';

export interface SynthOptions {
  out: string;
  check?: boolean;
  config?: string;
  routes?: string;
  image?: string;
  fromEnv?: boolean;
}

type Request = SynthOptions & Workspace;

/** Writes the manifests, or with `check` only compares them, and returns what to tell the person. */
export async function synth(request: Request): Promise<string[]> {
  const { cwd, out, check, fromEnv } = request;
  const environment = withDotenv(request.environment, cwd);
  const system = loadSystem({ ...request, environment });
  const folder = resolve(cwd, out);
  const changes = changesFor(folder, renderManifests(system));
  const envoy = findEnvoy(environment);
  if (envoy) await validateGateway(system, envoy);

  if (check && changes.length > 0) {
    const files = changes.map(({ file }) => file).join(', ');
    throw new UsageError(`${out} is out of date (${files}). Run synth without --check, and commit the result.`);
  }
  if (!check) applyChanges(folder, changes);

  const ignored = fromEnv ? [] : addressVariables(system.table, environment);
  return [
    ...changes.map(({ file, contents }) => `${contents === undefined ? 'Removed' : 'Wrote'} ${join(out, file)}`),
    ...(ignored.length > 0 ? [`Not used without --from-env: ${ignored.join(', ')}.`] : []),
    `${out} is up to date. ${envoy ? 'Envoy accepts its config.' : 'No Envoy was found to check its config.'}`,
  ];
}

// The environment counts only when asked for: what is committed must not depend on whose machine wrote it.
function loadSystem({ cwd, environment, routes, config, image, fromEnv }: Request): System {
  const { table } = loadRoutes({ cwd, file: routes });
  let settings = loadSettings({ cwd, config });
  if (image !== undefined) settings = withImage(settings, image);
  if (fromEnv) settings = withEnvironment({ table, settings }, environment);
  return { table, settings };
}
