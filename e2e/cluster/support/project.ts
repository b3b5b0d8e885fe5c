import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execute, kubectl } from './kubectl';
import { currentRun } from './run';

const ROOT = resolve(__dirname, '../../..');

export const FRONTEND = 'https://techcup.example';

/** Runs the command as a platform team does, in a folder with their two files. */
export function techcup(args, variables = {}) {
  const { PATH, ENVOY_BIN } = process.env;
  const options = { cwd: currentRun().folder, env: { PATH, ENVOY_BIN, ...variables } };
  return execute(process.execPath, [join(ROOT, 'dist/cli/main.js'), ...args], options);
}

function settings() {
  const { namespace, siblingNamespace, image, ingress, teams, trustedProxyHops } = currentRun();
  return {
    namespace,
    image,
    trustedProxyHops,
    origins: [FRONTEND],
    ingress: { host: ingress.host, className: ingress.className, tlsSecret: 'techcup-tls' },
    database: { storage: '1Gi', backup: { storage: '1Gi', keep: 2 } },
    siblings: { teams: { url: teams.url, ca: teams.cert }, tournaments: { namespace: siblingNamespace } },
    networkPolicies: {
      metricsScrapers: [{ labels: { app: 'scraper' } }],
      identityCallers: [{ labels: { app: 'caller' } }],
    },
  };
}

export const manifests = () => join(currentRun().folder, 'k8s');

/** Writes and applies the manifests. Each of `publicPaths` becomes a route to users, after those of routes.ts. */
export async function deploy({ publicPaths = [], ...changes } = {}) {
  const { folder } = currentRun();
  writeFileSync(join(folder, 'settings.ts'), `export default ${JSON.stringify({ ...settings(), ...changes })};`);
  writeFileSync(
    join(folder, 'routes.ts'),
    `import { defineRoutes, route, service } from 'techcup-gateway';
    import routes from ${JSON.stringify(join(ROOT, 'charts/routes.ts'))};
    const to = service({ name: 'users', port: 8082 });
    const added = ${JSON.stringify(publicPaths)}.map((path, n) => route({ id: 'added-' + n, path, public: true, to }));
    export default defineRoutes([...routes, ...added]);`,
  );
  await techcup(['synth']);
  return kubectl(['apply', '--filename', manifests()]);
}
