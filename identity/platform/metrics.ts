import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import type { Sequelize } from 'sequelize';
import type { ErrorCode } from '../../common/errors';
import { Refusal } from './refusal';

const LOGIN_OUTCOMES = ['success', 'failure', 'throttled', 'inactive', 'incomplete', 'unavailable'] as const;
type LoginOutcome = (typeof LOGIN_OUTCOMES)[number];

const OUTCOME_OF_REFUSAL: Partial<Record<ErrorCode, LoginOutcome>> = {
  invalid_credentials: 'failure',
  invalid_code: 'failure',
  invalid_link: 'failure',
  invalid_passkey: 'failure',
  too_many_attempts: 'throttled',
  account_inactive: 'inactive',
};

/** Counts a sign-in by how it ends. One that still needs a second factor is incomplete. */
export async function countLogin<Outcome extends { needs?: string }>(
  { logins }: Metrics,
  login: Promise<Outcome>,
): Promise<Outcome> {
  try {
    const outcome = await login;
    logins.inc({ outcome: outcome.needs ? 'incomplete' : 'success' });
    return outcome;
  } catch (error) {
    logins.inc({ outcome: (error instanceof Refusal ? OUTCOME_OF_REFUSAL[error.code] : undefined) ?? 'unavailable' });
    throw error;
  }
}

export type Metrics = ReturnType<typeof createMetrics>;

export function createMetrics(registry: Registry) {
  const registers = [registry];
  const logins = new Counter({
    name: 'techcup_logins_total',
    help: 'Logins, by outcome.',
    labelNames: ['outcome'],
    registers,
  });
  // A rate needs the series to exist before its first event.
  for (const outcome of LOGIN_OUTCOMES) logins.inc({ outcome }, 0);
  const mails = new Counter({
    name: 'techcup_mails_total',
    help: 'Tries to send a mail, by outcome.',
    labelNames: ['outcome'],
    registers,
  });
  for (const outcome of ['sent', 'postponed', 'lost']) mails.inc({ outcome }, 0);
  return {
    logins,
    mails,
    oldestMailAge: new Gauge({
      name: 'techcup_mail_oldest_age_seconds',
      help: 'How long the oldest unsent mail has waited.',
      registers,
    }),
    requestDuration: new Histogram({
      name: 'techcup_http_request_duration_seconds',
      help: 'How long requests took, by OpenAPI operation and status.',
      labelNames: ['operation', 'status'],
      buckets: [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10],
      registers,
    }),
    hashRejections: new Counter({
      name: 'techcup_hash_rejections_total',
      help: 'Requests refused because too many were waiting for a password hash.',
      registers,
    }),
  };
}

interface Sources {
  pool: Sequelize;
  isDatabaseUp: () => boolean;
  hashQueueLength: () => number;
}

/** Gauges that are read at each scrape. */
export function registerGauges(registry: Registry, { pool, isDatabaseUp, hashQueueLength }: Sources): void {
  const registers = [registry];
  new Gauge({
    name: 'techcup_database_up',
    help: 'Whether the database answered the last probe.',
    registers,
    collect() {
      this.set(Number(isDatabaseUp()));
    },
  });
  new Gauge({
    name: 'techcup_database_connections',
    help: "The pool's used and idle connections, and the requests waiting for one.",
    labelNames: ['state'],
    registers,
    collect() {
      // Sequelize documents these counts, but its types leave them out.
      const manager = pool.connectionManager as unknown as { pool: Record<'using' | 'available' | 'waiting', number> };
      this.set({ state: 'used' }, manager.pool.using);
      this.set({ state: 'idle' }, manager.pool.available);
      this.set({ state: 'waiting' }, manager.pool.waiting);
    },
  });
  new Gauge({
    name: 'techcup_hash_queue_length',
    help: 'Requests waiting for a password hash.',
    registers,
    collect() {
      this.set(hashQueueLength());
    },
  });
}
