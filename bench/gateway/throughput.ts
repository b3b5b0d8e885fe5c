import { setTimeout as sleep } from 'node:timers/promises';
import { logouts } from '../identity/endpoints';
import { alongside } from '../measure/load';
import { columns, figure, printTable, rates, ratio, type Sample } from '../measure/report';
import { interleave, median } from '../measure/rounds';
import { identityClient } from '../system/parts';
import type { Run } from '../system/run';
import { startLeanEnvoy } from './lean-envoy';
import { decisionsMade, keepingLeases, secondsToLearn, serverErrors, startOurs, withMemoryOff } from './ours';
import { writeTokens } from './tokens';
import { loadWith, type Target } from './wrk';

const PEOPLE = 20_000;
const LEAN = 'Lean Envoy';

type Round = () => Promise<Sample & { requests: number }>;

/** Protected requests through our gateway, beside a lean Envoy. */
export async function gatewayThroughput(run: Run): Promise<void> {
  const { upstream, stack, gateway } = await startOurs(run, PEOPLE);
  const upstreamUrl = upstream.url;
  const pair = {
    [LEAN]: await startLeanEnvoy(run, { upstreamUrl, checksTokens: true }),
    Ours: gateway,
  };
  const withoutMemory = { 'Ours, memory off': await withMemoryOff(run, stack) };
  const unchecked = { 'Envoy, no check': await startLeanEnvoy(run, { upstreamUrl, checksTokens: false }) };
  const logOut = logouts(identityClient(run, stack.identities[0]), (n) => n);

  async function compare(title: string, targets: Record<string, Target>, prepare: (target: Target) => Promise<Round>) {
    const rounds: Record<string, () => Promise<Sample & { asked: number }>> = {};
    for (const [name, target] of Object.entries(targets)) {
      const round = await prepare(target);
      rounds[name] = async () => {
        const before = await decisionsMade(stack);
        const sample = await round();
        return { ...sample, asked: ((await decisionsMade(stack)) - before) / sample.requests };
      };
    }
    const samples = await interleave(run.rounds, rounds);
    const rows = Object.entries(samples).map(([name, own]) => {
      const asked = `${(100 * median(own.map((sample) => sample.asked))).toFixed(1)}%`;
      return [name, { ...columns(own, samples[LEAN] ?? []), 'to ext-authz': asked }] as const;
    });
    printTable(title, Object.fromEntries(rows));
  }

  await alongside([keepingLeases(run, stack)], async () => {
    // Memory never shrinks much, so the scenarios that need the most come last.
    await compare('1,000 tokens', { ...unchecked, ...pair, ...withoutMemory }, inUse(run, 1_000));
    await alongside([{ perSecond: 10, action: logOut }], () =>
      compare('1,000 tokens, 10 logouts a second', pair, inUse(run, 1_000)),
    );
    await junkFlood(run, pair);
    console.log(`\nOur answers of 5xx so far: ${await serverErrors(stack)}`);
    await compare('10,000 tokens', pair, inUse(run, 10_000));
    await compare('Every token new', { ...pair, ...withoutMemory }, (target) => allNew(run, target));
  });
  const { perSecond } = await (await inUse(run, 1_000)(upstream))();
  console.log(`\nThe upstream alone: ${figure(perSecond)} per second`);
}

/** The same tokens again and again, once each worker has had time to learn them. */
function inUse(run: Run, count: number): (target: Target) => Promise<Round> {
  const tokens = writeTokens(run, { count, valid: true });
  return async (target) => {
    const load = loadWith(run, target, tokens);
    await load(secondsToLearn(count));
    return () => load(run.seconds);
  };
}

/** No token is sent twice. */
async function allNew(run: Run, target: Target): Promise<Round> {
  const fastest = await (await inUse(run, 1_000)(target))();
  const count = 2 * fastest.requests;
  return async () => {
    const sample = await loadWith(run, target, writeTokens(run, { count, valid: true }))(run.seconds);
    if (sample.requests > count) throw new Error(`A round of ${sample.requests} requests ran out of new tokens.`);
    return sample;
  };
}

/** People with 1,000 tokens, while as many other connections send junk as fast as it is refused. */
async function junkFlood(run: Run, targets: Record<string, Target>): Promise<void> {
  const junk = writeTokens(run, { count: 10_000, valid: false });
  const prepare = inUse(run, 1_000);
  const rows: Record<string, Record<string, string>> = {};
  for (const [name, target] of Object.entries(targets)) {
    const [calm, flood] = [await prepare(target), loadWith(run, target, junk)];
    const junkRates: number[] = [];
    const flooded = async () => {
      const [people, refused] = await Promise.all([sleep(500).then(calm), flood(run.seconds + 1)]);
      junkRates.push(refused.perSecond);
      return people;
    };
    const samples = await interleave(run.rounds, { calm, flooded });
    rows[name] = {
      'people a second': figure(median(rates(samples.flooded))),
      'to without the flood': ratio(rates(samples.flooded), rates(samples.calm)),
      'their p99 ms': figure(median(samples.flooded.map(({ p99Ms }) => p99Ms))),
      'junk a second': figure(median(junkRates)),
    };
  }
  printTable('A flood of junk tokens', rows);
}
