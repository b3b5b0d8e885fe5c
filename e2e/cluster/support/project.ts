import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execute, kubectl } from './kubectl';
import { currentRun } from './run';

const ROOT = resolve(__dirname, '../../..');

export const FRONTEND = 'https://techcup.example';

/** Runs the command as a platform team does, in a folder with their two files. */
export function techcup(args, variables = {}, root = ROOT) {
  const { PATH, ENVOY_BIN } = process.env;
  const options = { cwd: currentRun().folder, env: { PATH, ENVOY_BIN, ...variables } };
  return execute(process.execPath, [join(root, 'dist/cli/main.js'), ...args], options);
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

/**
 * Writes and applies the manifests, with the release at `root`. After the routes of routes.ts come one to users for
 * each of `publicPaths`, and a stream to the Service `live` for each of `streamPaths`.
 */
export async function deploy({ publicPaths = [], streamPaths = [], root = ROOT, ...changes } = {}) {
  const { folder } = currentRun();
  writeFileSync(join(folder, 'settings.ts'), `export default ${JSON.stringify({ ...settings(), ...changes })};`);
  writeFileSync(
    join(folder, 'routes.ts'),
    `import { defineRoutes, route, service } from 'techcup-gateway';
    import routes from ${JSON.stringify(join(root, 'charts/routes.ts'))};
    const to = service({ name: 'users', port: 8082 });
    const added = ${JSON.stringify(publicPaths)}.map((path, n) => route({ id: 'added-' + n, path, public: true, to }));
    const live = service({ name: 'live', port: 8080 });
    const streams = ${JSON.stringify(streamPaths)}.map((path, n) => route({ id: 'live-' + n, path, stream: true, to: live }));
    export default defineRoutes([...routes, ...added, ...streams]);`,
  );
  await techcup(['synth'], {}, root);
  return kubectl(['apply', '--filename', manifests()]);
}
