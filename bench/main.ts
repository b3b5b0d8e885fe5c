import { Argument, Command, InvalidArgumentError } from 'commander';
import { runProgram } from '../common/program';
import { gatewayThroughput } from './gateway/throughput';
import { consolePages } from './identity/console';
import { logins } from './identity/logins';
import { registration } from './identity/registration';
import { scale } from './identity/scale';
import { describeMachine, watchStolenTime } from './measure/machine';
import { memory } from './memory';
import { revocation } from './revocation';
import { routes } from './routes';
import { soak } from './soak';
import { withRun, type Plan } from './system/run';

const BENCHMARKS = {
  gateway: gatewayThroughput,
  logins,
  registration,
  scale,
  console: consolePages,
  revocation,
  routes,
  memory,
  soak,
};
type Name = keyof typeof BENCHMARKS;
const USUAL = Object.keys(BENCHMARKS).filter((name) => name !== 'soak');

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

runProgram('bench', async () => {
  const program = new Command('npm run bench --')
    .description('Measures the system on loopback. Needs Linux, wrk and nginx, and an otherwise idle machine.')
    .addArgument(new Argument('[benchmarks...]').choices(Object.keys(BENCHMARKS)).default(USUAL, 'all but soak'))
    .option('--rounds <number>', 'rounds for each contender', positive, 21)
    .option('--seconds <number>', 'the length of a round', positive, 1)
    .option('--users <number>', 'the size of the large database', positive, 1_000_000)
    .option('--minutes <number>', 'the length of the soak', positive, 40)
    .addHelpText('after', '\nExample:\n  npm run bench -- gateway --rounds 41')
    .parse();
  const plan = program.opts<Plan>();

  console.log(describeMachine());
  console.log(`Medians of ${plan.rounds} interleaved rounds of ${plan.seconds} s; ± is the 95% confidence interval.`);
  for (const name of program.processedArgs[0] as Name[]) {
    const stolen = watchStolenTime();
    await withRun(plan, process.env, BENCHMARKS[name]);
    console.log(`\nDuring "${name}", the machine's host withheld ${Math.round(100 * stolen())}% of the CPU time.`);
  }
});
