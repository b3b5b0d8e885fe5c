import { Command } from 'commander';
import { SECRETS } from '../../charts/kubernetes/names';
import type { Environment } from '../../common/settings';

const DETAILS = `
Takes these from the environment or .env, and makes up the ones that it can:
${Object.keys(SECRETS)
  .map((name) => `  ${name}`)
  .join('\n')}

Example:
  ADMIN_EMAIL=ana@example.edu techcup secrets | kubectl create -f -

Use create, not apply: create refuses to replace Secrets that are in use.`;

export function secretsCommand(context: { environment: Environment; cwd: string }): Command {
  return new Command('secrets')
    .description('Print the Kubernetes Secrets that the manifests need.')
    .option('--config <file>', 'the settings file, for the namespace and the database (default: settings.ts)')
    .addHelpText('after', DETAILS)
    .action(async (options: { config?: string }) => {
      const { secrets } = await import('../deploy/secrets.js');
      const { yaml, notes } = secrets({ ...context, ...options });
      process.stdout.write(yaml);
      for (const note of notes) console.error(note);
    });
}
