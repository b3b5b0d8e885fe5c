import { Argument, Command } from 'commander';
import { SECRETS } from '../../charts/kubernetes/names';
import type { Rotatable } from '../operate/rotation/rotate';
import { withTerminal } from '../operate/terminal';
import type { Workspace } from '../workspace';
import { withClusterOptions, type ClusterFlags } from './cluster-options';

const DETAILS = `
Takes these from the environment or .env, and makes up the ones that it can:
${Object.keys(SECRETS)
  .map((name) => `  ${name}`)
  .join('\n')}

Example:
  ADMIN_EMAIL=ana@example.edu techcup secrets | kubectl create -f -

Use create, not apply: create refuses to replace Secrets that are in use.`;

const ROTATING = `
  jwt       signs access tokens; waits until the old key's tokens have expired. Under RS256 also the key pair
  internal  the X-Internal-Secret header
  data      encrypts second factors and private keys; makes the first one if there is none
  database  the bundled database's password

No request is lost. After an interruption, the same command goes on from where it was.`;

export function secretsCommand(workspace: Workspace): Command {
  return new Command('secrets')
    .description('Print the Kubernetes Secrets that the manifests need.')
    .option('--config <file>', 'the settings file, for the namespace and the database (default: settings.ts)')
    .addHelpText('after', DETAILS)
    .addCommand(rotateCommand(workspace))
    .helpCommand(false)
    .action(async (options: { config?: string }) => {
      const { secrets } = await import('../deploy/secrets.js');
      const { yaml, notes } = secrets({ ...workspace, ...options });
      process.stdout.write(yaml);
      for (const note of notes) console.error(note);
    });
}

function rotateCommand(workspace: Workspace): Command {
  return withClusterOptions(new Command('rotate'))
    .description("Change a secret in steps, in kubectl's current context.")
    .addArgument(new Argument('<secret>').choices(['jwt', 'internal', 'data', 'database'] satisfies Rotatable[]))
    .option('--leaked', "for jwt: refuse the old key's tokens without waiting for them to expire")
    .addHelpText('after', ROTATING)
    .action((what: Rotatable, _: unknown, command: Command) => {
      // `secrets` takes --config for itself, wherever it stands.
      const flags = command.optsWithGlobals<ClusterFlags & { leaked?: boolean }>();
      return withTerminal(flags.yes, async (terminal) => {
        const { rotate } = await import('../operate/rotation/rotate.js');
        await rotate({ ...workspace, ...flags, what }, terminal);
      });
    });
}
