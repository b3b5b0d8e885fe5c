import { Command } from 'commander';
import type { Workspace } from '../workspace';

const HELP = `
Settings come from the environment, then from .env. PORT (8080) is the gateway's, DATA_DIR (.techcup) keeps the
database and the secrets, and a sibling whose *_SERVICE_URL is unset is played by a stand-in. Unless SMTP_URL
is set, mail goes to an inbox page.

Example:
  PORT=8000 TEAMS_SERVICE_URL=http://localhost:8083 techcup up`;

export function upCommand(workspace: Workspace): Command {
  return new Command('up')
    .description('Run the whole system on this machine, in the foreground.')
    .option('--routes <file>', 'the routes file (default: routes.ts)')
    .option('--demo', 'make one account of each role, and print them')
    .addHelpText('after', HELP)
    .action(async (options: { routes?: string; demo?: boolean }) => {
      const { up } = await import('../local/up.js');
      await up({ ...workspace, ...options });
    });
}
