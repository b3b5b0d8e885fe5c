import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from './http';

const PAUSE_MS = 40;

/**
 * Repeats each named action, side by side, until `stop`. An action gives a response; `outcomes` has each one's status
 * and code, such as `200` or `503 service_unavailable`, or the error of a request that got no answer.
 */
export function steadyTraffic(actions) {
  const outcomes = Object.fromEntries(Object.keys(actions).map((name) => [name, []]));
  let running = true;
  const loops = Object.entries(actions).map(async ([name, action]) => {
    for (; running; await sleep(PAUSE_MS)) outcomes[name].push(await action().then(outcomeOf, String));
  });
  return {
    outcomes,
    /** Resolves when every action has been begun and answered once more. */
    async nextRound() {
      const counts = Object.values(outcomes).map((list) => [list, list.length]);
      await eventually(() => counts.forEach(([list, count]) => expect(list.length).toBeGreaterThan(count + 1)));
    },
    /** Gives each action's distinct outcomes. */
    async stop() {
      running = false;
      await Promise.all(loops);
      return Object.fromEntries(Object.entries(outcomes).map(([name, list]) => [name, [...new Set(list)].sort()]));
    },
  };
}

export const outcomeOf = ({ status, body, text }) => (status < 400 ? `${status}` : `${status} ${body?.code ?? text}`);

/** How many responses had each outcome. */
export function tally(responses) {
  const counts = {};
  for (const outcome of responses.map(outcomeOf)) counts[outcome] = (counts[outcome] ?? 0) + 1;
  return counts;
}

export const atOnce = (count, action) => Promise.all(Array.from({ length: count }, (_, n) => action(n)));
