import { z } from 'zod';
import type { ResolvedSettings } from '../../charts/deployment/settings';
import { imageName } from '../../charts/deployment/values';
import { siblingsOf, type System } from '../../charts/kubernetes/system';
import type { RouteTable } from '../../charts/routing/table';
import { listOf, origin, readSettings, UsageError, type Environment } from '../../common/settings';

export function withImage(settings: ResolvedSettings, image: string): ResolvedSettings {
  const mistake = imageName.safeParse(image).error?.issues[0]?.message;
  if (mistake) throw new UsageError(`--image is '${image}', but ${mistake}`);
  return { ...settings, image };
}

/** The variables that `withEnvironment` would take. */
export function addressVariables(table: RouteTable, environment: Environment): string[] {
  const names = ['FRONTEND_URL', ...siblingsOf(table).map(({ urlSetting }) => urlSetting)];
  return names.filter((name) => environment[name]?.trim());
}

/** Puts FRONTEND_URL in the place of `origins`, and each sibling's URL in the place of its Service. */
export function withEnvironment({ table, settings }: System, environment: Environment): ResolvedSettings {
  const origins = listOf(origin).refine((list) => list.length > 0, 'must list an origin');
  const { FRONTEND_URL } = readSettings(z.object({ FRONTEND_URL: origins.optional() }), environment);
  const siblings = { ...settings.siblings };
  for (const { name, urlSetting } of siblingsOf(table)) {
    const url = readSettings(z.object({ [urlSetting]: origin.optional() }), environment)[urlSetting];
    if (url) siblings[name] = { url, ca: url.startsWith('https:') ? siblings[name]?.ca : undefined };
  }
  return { ...settings, origins: FRONTEND_URL ?? settings.origins, siblings };
}
