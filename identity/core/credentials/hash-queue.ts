import { availableParallelism } from 'node:os';
import fastq from 'fastq';
import { Refusal } from '../../platform/refusal';
import type { Settings } from '../../settings';
import { comparePassword, hashPassword, type Comparison } from './hashing';

/** By then the gateway is about to give up on the request, and its hash would be wasted. */
const MAX_WAIT_MS = 25_000;
const RETRY_AFTER_MS = 5000;

export interface Hasher {
  hash(password: string): Promise<string>;
  compare(password: string, hash: string | undefined): Promise<Comparison>;
}

export interface HashQueue {
  /** Runs the work in its turn, or refuses at once when too many are waiting. */
  run<Result>(work: (hasher: Hasher) => Promise<Result>): Promise<Result>;
  length(): number;
}

type HashSettings = Pick<Settings, 'BCRYPT_COST' | 'HASH_CONCURRENCY' | 'HASH_QUEUE_LIMIT' | 'UV_THREADPOOL_SIZE'>;

function limiter(concurrency: number) {
  const queue = fastq.promise((job: () => Promise<unknown>) => job(), concurrency);
  return {
    run: <Result>(job: () => Promise<Result>) => queue.push(job) as Promise<Result>,
    length: () => queue.length(),
  };
}

export function createHashQueue(settings: HashSettings, onRejection: () => void): HashQueue {
  const cost = settings.BCRYPT_COST;
  // With no more hashes than cores, a core idles between the end of one and the start of the next.
  const wanted = settings.HASH_CONCURRENCY ?? availableParallelism() + 1;
  // One of libuv's threads always stays free for DNS look-ups and for signing in to the database.
  const concurrency = Math.max(1, Math.min(wanted, settings.UV_THREADPOOL_SIZE - 1));
  const threads = limiter(concurrency);
  // More turns than threads, so that no thread idles while a turn is talking to the database.
  const turns = limiter(3 * concurrency);

  const hasher: Hasher = {
    hash: (password) => threads.run(() => hashPassword(password, cost)),
    compare: (password, hash) => threads.run(() => comparePassword(password, { hash, cost })),
  };

  function reject(): Promise<never> {
    onRejection();
    return Promise.reject(new Refusal('service_busy', { retryAfterMs: RETRY_AFTER_MS }));
  }

  return {
    run(work) {
      if (turns.length() >= settings.HASH_QUEUE_LIMIT) return reject();
      const deadline = performance.now() + MAX_WAIT_MS;
      return turns.run(() => (performance.now() > deadline ? reject() : work(hasher)));
    },
    length: () => turns.length() + threads.length(),
  };
}
