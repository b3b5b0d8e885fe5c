import { Command } from 'commander';
import { initProject } from '../project/init';

const HELP = `
It never overwrites a file, and adds .techcup/ and .env, which hold secrets, to .gitignore.

Example:
  techcup init && techcup up`;

const NEXT = `
Next:
  npx techcup routes list   shows the routes
  npx techcup up            runs the whole system on this machine
  npx techcup synth         writes the Kubernetes manifests`;

export function initCommand({ cwd }: { cwd: string }): Command {
  return new Command('init')
    .description('Write charts/routes.ts and charts/settings.ts, for you to edit.')
    .addHelpText('after', HELP)
    .action(() => console.log([...initProject(cwd), NEXT].join('\n')));
}
