import { Command } from 'commander';
import { withTerminal } from '../operate/terminal';
import type { Workspace } from '../workspace';
import { withClusterOptions, type ClusterFlags } from './cluster-options';

export function pruneCommand(workspace: Workspace): Command {
  return withClusterOptions(new Command('prune'))
    .description("Delete the old ConfigMaps that no kept revision uses, in kubectl's current context.")
    .action((flags: ClusterFlags) =>
      withTerminal(flags.yes, async (terminal) => {
        const { prune } = await import('../operate/prune.js');
        await prune({ ...workspace, ...flags }, terminal);
      }),
    );
}
