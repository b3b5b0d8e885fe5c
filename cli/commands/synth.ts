import { Command } from 'commander';
import type { SynthOptions } from '../deploy/synth';
import type { Workspace } from '../workspace';

const EXAMPLES = `
Examples:
  techcup synth
  techcup synth --config production.ts --image registry.example.edu/techcup-gateway:1.1.0 --out production/`;

export function synthCommand(workspace: Workspace): Command {
  return new Command('synth')
    .description('Write the Kubernetes manifests, from routes.ts and settings.ts.')
    .option('--check', 'write nothing, and fail if the folder is out of date')
    .option('--out <folder>', 'where the manifests go', 'k8s')
    .option('--config <file>', 'the settings file (default: settings.ts)')
    .option('--routes <file>', 'the routes file (default: routes.ts)')
    .option('--image <name>', 'the image of identity and ext-authz, in place of the one in the settings')
    .option('--from-env', 'let FRONTEND_URL and the *_SERVICE_URL variables win over the settings')
    .addHelpText('after', EXAMPLES)
    .action(async (options: SynthOptions) => {
      const { synth } = await import('../deploy/synth.js');
      for (const line of await synth({ ...workspace, ...options })) console.log(line);
    });
}
