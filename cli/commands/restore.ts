import { Command, Option } from 'commander';
import { withTerminal } from '../operate/terminal';
import type { Workspace } from '../workspace';
import { localOption, withClusterOptions, type ClusterFlags } from './cluster-options';

const EXAMPLES = `
A restore is one transaction, which also ends every session, access token and link.

Examples:
  techcup restore identity-20260301T120000Z.dump
  techcup restore --scheduled
  techcup restore --local before-the-demo.json.gz`;

interface Flags extends ClusterFlags {
  local?: boolean;
  scheduled?: boolean;
  sessionsOnly?: boolean;
}

export function restoreCommand(workspace: Workspace): Command {
  const command = withClusterOptions(new Command('restore'));
  return command
    .description("Replace the database of kubectl's current context with a backup.")
    .argument('[file]', 'a backup on this machine, or with --scheduled a dump on the backup volume')
    .addOption(localOption())
    .addOption(new Option('--scheduled', 'from the backup volume (default: its newest dump)').conflicts('local'))
    .addOption(
      new Option('--sessions-only', 'only end the sessions, after a restore by other means').conflicts('scheduled'),
    )
    .addHelpText('after', EXAMPLES)
    .action((file: string | undefined, flags: Flags) =>
      withTerminal(flags.yes, async (terminal) => {
        if (flags.sessionsOnly) {
          if (file !== undefined) command.error('error: --sessions-only takes no file');
          const { endSessions } = await import('../operate/end-sessions.js');
          return endSessions({ ...workspace, ...flags }, terminal);
        }
        if (file === undefined && !flags.scheduled) command.error('error: name a backup, or use --scheduled');
        const { restore } = await import('../operate/restore.js');
        return restore({ ...workspace, ...flags, file }, terminal);
      }),
    );
}
