import { Counter, Gauge, type Registry } from 'prom-client';
import { DENIALS, type Denial } from './decide';
import type { Follower } from './follower';

type Outcome = 'allowed' | Denial;
export type CountDecision = (outcome: Outcome) => void;

export function registerMetrics(registry: Registry, follower: Follower): CountDecision {
  const registers = [registry];
  new Gauge({
    name: 'techcup_revocation_feed_age_seconds',
    help: 'How old this replica’s copy of the revocations is.',
    registers,
    collect() {
      this.set(follower.ageMs / 1000);
    },
  });
  new Gauge({
    name: 'techcup_revocations',
    help: 'Revocations held in memory.',
    registers,
    collect() {
      this.set(follower.size);
    },
  });
  const decisions = new Counter({
    name: 'techcup_authz_decisions_total',
    help: 'Answers to Envoy: allowed, or the code of the refusal.',
    labelNames: ['outcome'],
    registers,
  });
  // A series that starts at zero lets rate() see its first event.
  for (const outcome of ['allowed', ...DENIALS]) decisions.inc({ outcome }, 0);
  return (outcome) => decisions.inc({ outcome });
}
