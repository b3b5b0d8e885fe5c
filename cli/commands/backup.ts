import { Command, Option } from 'commander';
import type { Place } from '../local/data-folder';
import { withTerminal } from '../operate/terminal';
import { withClusterOptions, type ClusterFlags } from './cluster-options';

const EXAMPLES = `
Examples:
  techcup backup
  techcup backup --local before-the-demo.json.gz`;

export function backupCommand(place: Place): Command {
  return withClusterOptions(new Command('backup'))
    .description("Copy the database of kubectl's current context into a file.")
    .argument('[file]', 'default: identity-TIME.dump, or identity-TIME.json.gz with --local')
    .addOption(new Option('--local', "the local stack's database, or DATABASE_URL").conflicts(['namespace', 'config']))
    .addHelpText('after', EXAMPLES)
    .action((file: string | undefined, flags: ClusterFlags & { local?: boolean }) =>
      withTerminal(flags.yes, async (terminal) => {
        const { backUp } = await import('../operate/backup.js');
        await backUp({ ...place, ...flags, file }, terminal);
      }),
    );
}
