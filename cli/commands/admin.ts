import { randomBytes } from 'node:crypto';
import { Command } from 'commander';
import { withTerminal } from '../operate/terminal';
import type { Workspace } from '../workspace';
import { withDatabaseSettings } from './database-settings';
import { pipedPassword } from './password';

const EXAMPLES = `
The account becomes an active ADMIN with a new password, and loses its sessions and second factors. On a terminal it asks
before it promotes or creates anyone. For a forgotten password, "techcup user link" changes no role. The database is
DATABASE_URL, or else the local stack's.

Examples:
  techcup admin reset ana@example.edu
  techcup admin reset ana@example.edu --password-stdin < password.txt`;

export function adminCommand(workspace: Workspace): Command {
  const admin = new Command('admin').description('Look after the admin accounts.').addHelpText('after', EXAMPLES);
  admin
    .command('reset')
    .description('Make an admin, or recover one, and print a new random password.')
    .argument('<email>', "the admin's email")
    .option('--password-stdin', 'read the password from standard input instead')
    .option('-y, --yes', 'ask nothing')
    .addHelpText('after', EXAMPLES)
    .action(async (typedEmail: string, { passwordStdin, yes }: { passwordStdin?: boolean; yes?: boolean }) => {
      const email = typedEmail.trim();
      const password = passwordStdin ? await pipedPassword() : randomBytes(12).toString('hex');
      const { resetAdmin } = await import('../../identity/features/recovery/commands.js');
      // A script that captures the password would never show the question.
      const isAttended = process.stdin.isTTY && process.stdout.isTTY && !passwordStdin;
      await withTerminal(yes ?? !isAttended, async ({ say, confirm }) => {
        const outcome = await withDatabaseSettings(workspace, (environment) =>
          resetAdmin(environment, { email, password, confirm }),
        );
        say(outcome === 'created' ? `Made the admin ${email}.` : `Recovered ${email} as an admin.`);
        if (!passwordStdin) say(`Password: ${password}`);
      });
    });
  return admin;
}
