import { Command } from 'commander';
import { withTerminal } from '../operate/terminal';
import type { Workspace } from '../workspace';
import { localOption, withClusterOptions, type ClusterFlags } from './cluster-options';

const EXAMPLES = `
Examples:
  techcup backup
  techcup backup --local before-the-demo.json.gz`;

export function backupCommand(workspace: Workspace): Command {
  return withClusterOptions(new Command('backup'))
    .description("Copy the database of kubectl's current context into a file.")
    .argument('[file]', 'default: identity-TIME.dump, or identity-TIME.json.gz with --local')
    .addOption(localOption())
    .addHelpText('after', EXAMPLES)
    .action((file: string | undefined, flags: ClusterFlags & { local?: boolean }) =>
      withTerminal(flags.yes, async (terminal) => {
        const { backUp } = await import('../operate/backup.js');
        await backUp({ ...workspace, ...flags, file }, terminal);
      }),
    );
}
