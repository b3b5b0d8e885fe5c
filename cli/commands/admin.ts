import { randomBytes } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { Command } from 'commander';
import type { Environment } from '../../common/settings';

interface Place {
  environment: Environment;
  cwd: string;
}

const EXAMPLES = `
The account becomes an active ADMIN with a new password, and its sessions end. The database is DATABASE_URL, or else
the local stack's.

Examples:
  techcup admin reset ana@example.edu
  techcup admin reset ana@example.edu --password-stdin < password.txt`;

export function adminCommand(context: Place): Command {
  const admin = new Command('admin').description('Look after the admin accounts.').addHelpText('after', EXAMPLES);
  admin
    .command('reset')
    .description('Make an admin, or recover one, and print a new random password.')
    .argument('<email>', "the admin's email")
    .option('--password-stdin', 'read the password from standard input instead')
    .addHelpText('after', EXAMPLES)
    .action(async (typedEmail: string, { passwordStdin }: { passwordStdin?: boolean }) => {
      const email = typedEmail.trim();
      const password = passwordStdin
        ? (await text(process.stdin)).replace(/\r?\n$/, '')
        : randomBytes(12).toString('hex');
      const outcome = await reset(context, { email, password });
      console.log(outcome === 'created' ? `Made the admin ${email}.` : `Recovered ${email} as an admin.`);
      if (!passwordStdin) console.log(`Password: ${password}`);
    });
  return admin;
}

async function reset({ environment: given, cwd }: Place, account: { email: string; password: string }) {
  const { resetAdmin } = await import('../../identity/features/recovery/reset-admin.js');
  const { withDotenv } = await import('../project/dotenv.js');
  const environment = withDotenv(given, cwd);
  if (environment.DATABASE_URL?.trim()) return resetAdmin(environment, account);
  const { withLocalDatabase } = await import('../local/database.js');
  return withLocalDatabase({ environment, cwd }, (url) => resetAdmin({ ...environment, DATABASE_URL: url }, account));
}
