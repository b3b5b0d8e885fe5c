import { defineSettings } from '../../charts/deployment/settings';
import type * as Package from '../../charts/index';
import { defineRoutes, route } from '../../charts/routing/route';
import { identity, service } from '../../charts/routing/upstream';

/** What a user's file imports as `techcup-gateway`. */
export const runningPackage: typeof Package = {
  defineRoutes,
  defineSettings,
  identity,
  route,
  service,
  get TechcupChart() {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Loading cdk8s would double the time of most commands.
    return (require('../../charts/index') as typeof Package).TechcupChart;
  },
};
