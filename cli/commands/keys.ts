import { Command, InvalidArgumentError, Option } from 'commander';
import type { Environment } from '../../common/settings';
import type { Place } from '../local/data-folder';

const EXAMPLES = `
They work on the database: DATABASE_URL with DATA_KEY, or else the local stack's.

Examples:
  techcup keys rotate
  kubectl -n techcup exec deployment/identity -- techcup keys rotate --leaked`;

const commands = () => import('../../identity/features/keys/commands.js');

export function keysCommand(context: Place): Command {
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
      const { id, signsFrom } = await withSettings(context, (environment) =>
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
      const count = await withSettings(context, (await commands()).resealAll);
      console.log(`Encrypted again: ${count}. Nothing is left under an older key.`);
    });
  return keys;
}

function seconds(text: string): number {
  if (!/^\d{1,6}$/.test(text)) throw new InvalidArgumentError('It must be a whole number below a million.');
  return Number(text);
}

async function withSettings<Result>(
  { environment: given, cwd }: Place,
  use: (environment: Environment) => Promise<Result>,
): Promise<Result> {
  const { withDotenv } = await import('../project/dotenv.js');
  const environment = withDotenv(given, cwd);
  if (environment.DATABASE_URL?.trim()) return use(environment);
  const { withLocalDatabase } = await import('../local/database.js');
  const { localSecrets } = await import('../local/data-folder.js');
  const place = { environment, cwd };
  return withLocalDatabase(place, (url) =>
    use({ ...environment, DATA_KEY: environment.DATA_KEY || localSecrets(place).DATA_KEY, DATABASE_URL: url }),
  );
}
