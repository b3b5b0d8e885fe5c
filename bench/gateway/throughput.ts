import { alongside, type Background } from '../measure/load';
import { columns, figure, printTable, rates, ratio } from '../measure/report';
import { interleave, median } from '../measure/rounds';
import { logouts } from '../identity/endpoints';
import { startDatabaseServer } from '../system/database';
import { identityClient, startSystem } from '../system/parts';
import { addPeople } from '../system/people';
import type { Run } from '../system/run';
import { startLeanEnvoy } from './lean-envoy';
import { decisionsMade, ourGateway, withMemoryOff } from './ours';
import { ALL_NEW, writeTokens } from './tokens';
import { startUpstream } from './upstream';
import { loadWith, type Target } from './wrk';

const PEOPLE = 20_000;

interface Scenario {
  title: string;
  count: number;
  valid?: boolean;
  /** For our workers to meet every token again before each round: they forget everything after two idle seconds. */
  learningSeconds?: number;
  background?: Background[];
}

/** Protected requests through our gateway, beside two lean Envoys. */
export async function gatewayThroughput(run: Run): Promise<void> {
  const upstream = await startUpstream(run);
  const upstreamUrl = upstream.url;
  const databaseUrl = await (await startDatabaseServer(run)).create();
  const stack = await startSystem(run, { databaseUrl, upstreamUrl });
  await addPeople(databaseUrl, PEOPLE);
  const unchecked = await startLeanEnvoy(run, { upstreamUrl, checksTokens: false });
  const lean = await startLeanEnvoy(run, { upstreamUrl, checksTokens: true });
  const forgetful = await withMemoryOff(run, stack);
  const ours = await ourGateway(stack);

  const logOut = logouts(identityClient(run, stack.identities[0]), (n) => n);
  // Memory never shrinks much, so the scenarios that need the most come last.
  const scenarios: Scenario[] = [
    { title: '1,000 tokens', count: 1_000 },
    { title: '1,000 tokens, 10 logouts a second', count: 1_000, background: [{ perSecond: 10, operation: logOut }] },
    { title: 'All junk', count: 10_000, valid: false },
    { title: '10,000 tokens', count: 10_000, learningSeconds: 10 },
    { title: 'All new', count: ALL_NEW },
  ];

  for (const [index, { title, count, valid = true, learningSeconds = 2, background = [] }] of scenarios.entries()) {
    const tokens = writeTokens(run, { count, valid });
    const roundOf = (target: Target) => {
      const load = loadWith(run, target, tokens);
      return () =>
        alongside(background, async () => {
          await load(target === ours ? learningSeconds : 1);
          const before = await decisionsMade(stack);
          const sample = await load(run.seconds);
          return { ...sample, asked: ((await decisionsMade(stack)) - before) / sample.requests };
        });
    };
    const samples = await interleave(run.rounds, {
      'Envoy, no check': roundOf(unchecked),
      'Envoy, jwt_authn': roundOf(lean),
      Ours: roundOf(ours),
      'Ours, memory off': roundOf(forgetful),
    });
    const rows = Object.entries(samples).map(([name, own]) => {
      const asked = `${(100 * median(own.map((sample) => sample.asked))).toFixed(1)}%`;
      return [name, { ...columns(own, samples['Envoy, jwt_authn']), 'to ext-authz': asked }] as const;
    });
    printTable(title, Object.fromEntries(rows));
    console.log(`\nOurs to memory off: ${ratio(rates(samples.Ours), rates(samples['Ours, memory off']))}`);
    if (index === 0) {
      const { perSecond } = await loadWith(run, upstream, tokens)(run.seconds);
      console.log(`The upstream alone: ${figure(perSecond)} per second`);
    }
  }
}
