import { Command } from 'commander';
import type { Workspace } from '../workspace';
import { withDatabaseSettings } from './database-settings';

const EXAMPLES = `
It needs DATABASE_URL and PUBLIC_URL, or else works on the local stack.

Examples:
  techcup user link ana@example.edu
  kubectl -n techcup exec deployment/identity -- techcup user link ana@example.edu`;

export function userCommand(workspace: Workspace): Command {
  const user = new Command('user').description("Help with someone's account.").addHelpText('after', EXAMPLES);
  user
    .command('link')
    .description('Print a link with which the person chooses a new password. No role changes.')
    .argument('<email>', "the account's email")
    .addHelpText('after', EXAMPLES)
    .action(async (email: string) => {
      const { linkFor } = await import('../../identity/features/recovery/commands.js');
      const { link, expiresAt } = await withDatabaseSettings(workspace, (environment) =>
        linkFor(environment, email.trim()),
      );
      console.log(link);
      console.error(`It works once, until ${expiresAt.toISOString()}.`);
    });
  return user;
}
