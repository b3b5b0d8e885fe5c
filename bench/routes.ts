import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { provideEnvoy } from '../cli/local/envoy-binary';
import { figure, printTable } from './measure/report';
import { median } from './measure/rounds';
import { childrenCpuMicroseconds } from './measure/usage';
import type { Run } from './system/run';

const SIZES = [10, 1_000, 4_000];
const SERVICES = 10;

/** Each run of synth on the largest table takes seconds, and CPU time varies little. */
const MOST_ROUNDS = 3;

const COMMANDS = {
  '`routes check`': ['routes', 'check'],
  '`routes diff`, a tenth changed': ['routes', 'diff'],
  "`synth`, with Envoy's validation": ['synth'],
};

/** Exact, prefix and parameter routes in turn. */
function routesSource({ size, changed }: { size: number; changed: boolean }): string {
  const entries = Array.from({ length: size }, (_, at) => {
    const path = `/api/s${at % SERVICES}/thing${at}${['', '/**', '/{id}/parts'][at % 3] ?? ''}`;
    const timeout = changed && at % 10 === 0 ? ", timeout: '5s'" : '';
    return `  route({ id: 'r${at}', path: '${path}', to: services[${at % SERVICES}]${timeout} }),`;
  });
  return `import { defineRoutes, route, service } from 'techcup-gateway';
const services = Array.from({ length: ${SERVICES} }, (_, at) => service({ name: 's' + at, port: 80 }));
export default defineRoutes([
${entries.join('\n')}
]);
`;
}

/** What the route commands cost on large tables, in seconds of CPU for the whole command. */
export async function routes(run: Run): Promise<void> {
  const env = { PATH: run.environment.PATH, ENVOY_BIN: await provideEnvoy(run.environment) };
  const rounds = Math.min(run.rounds, MOST_ROUNDS);
  const rows: Record<string, Record<string, string>> = {};
  for (const size of SIZES) {
    const cwd = join(run.folder, `${size}`);
    const execute = (program: string, ...args: string[]) =>
      execFileSync(program, args, { cwd, env, stdio: ['ignore', 'ignore', 'inherit'] });
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'settings.ts'), 'export default {};');
    writeFileSync(join(cwd, 'routes.ts'), routesSource({ size, changed: false }));
    execute('git', 'init', '--quiet', '--initial-branch=main');
    execute('git', 'add', '.');
    execute('git', '-c', 'user.name=bench', '-c', 'user.email=bench@example.edu', 'commit', '--message=Before');
    writeFileSync(join(cwd, 'routes.ts'), routesSource({ size, changed: true }));

    const seconds = (args: string[]) => {
      const before = childrenCpuMicroseconds();
      execute(process.execPath, join(__dirname, '../cli/main.js'), ...args);
      return (childrenCpuMicroseconds() - before) / 1e6;
    };
    const cells = Object.entries(COMMANDS).map(
      ([name, args]) => [name, figure(median(Array.from({ length: rounds }, () => seconds(args))))] as const,
    );
    rows[size.toLocaleString('en')] = Object.fromEntries(cells);
  }
  printTable(`Routes (CPU seconds, median of ${rounds} runs)`, rows);
}
