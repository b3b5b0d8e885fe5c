import { memoryPlan } from '../charts/envoy/overload';
import { secondsToLearn, startOurs } from './gateway/ours';
import { writeTokens } from './gateway/tokens';
import { CONNECTIONS, runWrk } from './gateway/wrk';
import { lookUps, passwordLogins } from './identity/endpoints';
import { closedLoop } from './measure/load';
import { figure, printTable } from './measure/report';
import { peakResidentMb } from './measure/usage';
import { identityClient } from './system/parts';
import type { Run } from './system/run';

const SECONDS = 10;
const LOGINS = 400;
const READS = 200;

/** Each program's peak, under one burst after another: what a pod's memory limit must allow for. */
export async function memory(run: Run): Promise<void> {
  const { stack } = await startOurs(run, LOGINS);
  const { url } = stack;
  const identity = identityClient(run, stack.identities[0]);
  const anyone = (n: number) => n % LOGINS;

  const crowd =
    ({ people = 1_000, connections = CONNECTIONS, seconds = SECONDS }) =>
    () =>
      runWrk(run, { url, tokens: writeTokens(run, { count: people, valid: true }), from: 0, connections, seconds });
  const full = memoryPlan(stack.gateway).decisionsPerWorker;
  const bursts = {
    'At rest': () => Promise.resolve(),
    [`${figure(full)} tokens, which fill the memory`]: crowd({ people: full, seconds: secondsToLearn(full) }),
    '1,000 busy connections': crowd({ connections: 1_000 }),
    '9,000 busy connections': crowd({ connections: 9_000 }),
    [`${LOGINS} logins and ${READS} reads at once`]: () =>
      Promise.all([
        closedLoop(passwordLogins(identity, anyone), {
          atOnce: LOGINS,
          atMost: LOGINS,
          seconds: Infinity,
          processes: [],
        }),
        closedLoop(lookUps(identity, anyone), { atOnce: READS, seconds: SECONDS, processes: [] }),
      ]),
  };
  const rows: Record<string, Record<string, string>> = {};
  for (const [name, burst] of Object.entries(bursts)) {
    await burst();
    rows[name] = {
      Envoy: figure(peakResidentMb([stack.envoy.process])),
      'ext-authz': figure(peakResidentMb([stack.extAuthzs[0].process])),
      Identity: figure(peakResidentMb([stack.identities[0].process])),
    };
  }
  printTable('Peak MB so far', rows);
}
