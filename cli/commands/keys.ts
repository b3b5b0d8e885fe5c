import { Command, InvalidArgumentError, Option } from 'commander';
import type { Workspace } from '../workspace';
import { withDatabaseSettings } from './database-settings';

const EXAMPLES = `
They work on the database: DATABASE_URL with DATA_KEY, or else the local stack's.

Examples:
  techcup keys rotate
  kubectl -n techcup exec deployment/identity -- techcup keys rotate --leaked`;

const commands = () => import('../../identity/features/keys/commands.js');

export function keysCommand(workspace: Workspace): Command {
  const keys = new Command('keys').description('Look after the keys in the database.').addHelpText('after', EXAMPLES);
  keys
    .command('rotate')
    .description('Publish a new RS256 key, which signs after a notice. Tokens of the old one stay good.')
    .option('--notice <seconds>', 'how long outside verifiers get to fetch it (default: 900)', seconds)
    .addOption(
      new Option('--leaked', 'withdraw every other RS256 key, and so its tokens, within seconds').conflicts('notice'),
    )
    .addHelpText('after', EXAMPLES)
    .action(async ({ leaked, notice }: { leaked?: boolean; notice?: number }) => {
      const { rotateKey } = await commands();
      const noticeMs = notice === undefined ? undefined : notice * 1000;
      const { id, signsFrom } = await withDatabaseSettings(workspace, (environment) =>
        rotateKey(environment, { leaked, noticeMs }),
      );
      console.log(
        leaked
          ? `The key ${id} signs, and the others are withdrawn.`
          : `The key ${id} signs from ${signsFrom.toISOString()}.`,
      );
    });
  keys
    .command('reseal')
    .description('Encrypt under DATA_KEY whatever is under an older key. Fails if anything is left.')
    .action(async () => {
      const count = await withDatabaseSettings(workspace, (await commands()).resealAll);
      console.log(`Encrypted again: ${count}. Nothing is left under an older key.`);
    });
  return keys;
}

function seconds(text: string): number {
  if (!/^\d{1,6}$/.test(text)) throw new InvalidArgumentError('It must be a whole number below a million.');
  return Number(text);
}
