import { Command } from 'commander';
import { UsageError } from '../../common/settings';
import type { Report } from '../routes/report';
import type { Workspace } from '../workspace';

interface Options {
  routes?: string;
  json?: boolean;
}

export function routesCommand(workspace: Workspace): Command {
  const routes = new Command('routes')
    .description('List, check, explain and compare the routes.')
    .addHelpText('after', '\nExample:\n  techcup routes explain POST /api/auth/login');
  const subcommand = (name: string, { description, example }: { description: string; example: string }) =>
    routes
      .command(name)
      .description(description)
      .option('--routes <file>', 'the routes file (default: routes.ts)')
      .option('--json', 'print JSON, and nothing else, on standard output')
      .addHelpText('after', `\nExample:\n  techcup routes ${example}`);
  const project = ({ routes: file }: Options) => ({ ...workspace, file });

  subcommand('list', { description: 'Show the route table, in the order of matching.', example: 'list' }).action(
    async (options: Options) => {
      const { list } = await import('../routes/list.js');
      await print(list(project(options)), options);
    },
  );

  subcommand('check', {
    description: 'Find every mistake in the routes, the settings and FRONTEND_URL.',
    example: 'check --config production.ts',
  })
    .option('--config <file>', 'the settings file (default: settings.ts)')
    .action(async (options: Options & { config?: string }) => {
      const { check } = await import('../routes/check.js');
      await print(check({ ...project(options), config: options.config }), options);
    });

  subcommand('explain', {
    description: 'Say which route takes a request and why, where it goes, and which headers change.',
    example: "explain GET '/api/teams/7?full=true'",
  })
    .argument('<method>', 'such as GET or POST')
    .argument('<path>', 'with its query, or a whole URL')
    .action(async (method: string, path: string, options: Options) => {
      const { explainRequest } = await import('../routes/explain.js');
      await print(explainRequest({ ...project(options), method, path }), options);
    });

  subcommand('diff', {
    description: 'Show what changes for requests since a commit. Fails if any became public, or open to more roles.',
    example: 'diff origin/main',
  })
    .argument('[git-ref]', 'the commit, branch or tag to compare with', 'HEAD')
    .option('--accept <ids>', 'accept these findings, by the ids that it prints; may be repeated', addIds)
    .option('--allow-public', 'accept every finding')
    .action(async (ref: string, options: Options & { accept?: string[]; allowPublic?: boolean }) => {
      const { diff } = await import('../routes/diff.js');
      await print(
        diff({ ...project(options), ref, accept: options.accept, allowPublic: options.allowPublic }),
        options,
      );
    });

  return routes;
}

const addIds = (text: string, ids: string[] = []) => [...ids, ...text.split(/[\s,]+/).filter(Boolean)];

async function print({ data, text, note, failure }: Report, { json }: Options): Promise<void> {
  if (note) console.error(note);
  const output = json ? JSON.stringify(data, null, 2) : text;
  // A reader such as `head` may leave early. A failure ends the process, so the output must be out before it.
  process.stdout.on('error', () => undefined);
  if (output) await new Promise((resolve) => process.stdout.write(`${output}\n`, resolve));
  if (failure) throw new UsageError(failure);
}
