import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bearerOf } from '../system/people';
import type { Run } from '../system/run';

export interface Tokens {
  /** One Authorization header on each line. */
  file: string;
  valid: boolean;
}

/** Several times what any contender remembers, so each token has been forgotten before it comes again. */
export const ALL_NEW = 150_000;

/** A token needs no account. Nobody this far up has one, so none of them logs out under a round. */
const FIRST_PERSON = 1_000_000;

/** Junk is well formed and wrongly signed, which is the dearest kind to refuse. */
export function writeTokens({ folder }: Run, { count, valid }: { count: number; valid: boolean }): Tokens {
  const misSigned = (person: number) => `${bearerOf(person).slice(0, -43)}${'A'.repeat(43)}`;
  const file = join(folder, `tokens-${randomUUID()}`);
  const lines = Array.from({ length: count }, (_, n) => (valid ? bearerOf : misSigned)(FIRST_PERSON + n));
  writeFileSync(file, lines.join('\n'));
  return { file, valid };
}
