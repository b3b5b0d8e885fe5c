import routes from '../../charts/routes';
import { compileRoutes } from '../../charts/routing/compile';

/** Runs the action with a short time-out on every route, in place of the 30 s that it would otherwise wait out. */
export async function withShortTimeouts(system, action) {
  await system.updateRoutes(compileRoutes(routes.map(({ options }) => ({ options: { ...options, timeout: '1s' } }))));
  try {
    return await action();
  } finally {
    await system.updateRoutes(compileRoutes(routes));
  }
}
