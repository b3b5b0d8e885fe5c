import { Command } from 'commander';
import type { Environment } from '../../common/settings';

const HELP = `
Settings come from the environment, then from .env. PORT (8080) is the gateway's, DATA_DIR (.techcup) keeps the
database and the secrets, and a sibling whose *_SERVICE_URL is unset is played by a stand-in.

Example:
  PORT=8000 TEAMS_SERVICE_URL=http://localhost:8083 techcup up`;

export function upCommand(context: { environment: Environment; cwd: string }): Command {
  return new Command('up')
    .description('Run the whole system on this machine, in the foreground.')
    .addHelpText('after', HELP)
    .action(async () => {
      const { up } = await import('../local/up.js');
      await up(context);
    });
}
