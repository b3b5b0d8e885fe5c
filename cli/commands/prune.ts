import { Command } from 'commander';
import type { Place } from '../local/data-folder';
import { withTerminal } from '../operate/terminal';
import { withClusterOptions, type ClusterFlags } from './cluster-options';

export function pruneCommand(place: Place): Command {
  return withClusterOptions(new Command('prune'))
    .description("Delete the old ConfigMaps that no kept revision uses, in kubectl's current context.")
    .action((flags: ClusterFlags) =>
      withTerminal(flags.yes, async (terminal) => {
        const { prune } = await import('../operate/prune.js');
        await prune({ ...place, ...flags }, terminal);
      }),
    );
}
