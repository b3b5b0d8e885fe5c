import { Option, type Command } from 'commander';

export interface ClusterFlags {
  namespace?: string;
  config?: string;
  yes?: boolean;
}

/** What every command that works on kubectl's current context takes. */
export const withClusterOptions = (command: Command): Command =>
  command
    .option('-n, --namespace <name>', 'default: the one in the settings')
    .option('--config <file>', 'the settings file, for the namespace (default: settings.ts)')
    .option('-y, --yes', 'answer yes to every question');

export const localOption = (): Option =>
  new Option('--local', "the local stack's database, or DATABASE_URL").conflicts(['namespace', 'config']);
