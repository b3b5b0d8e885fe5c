import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bearerOf, WITHOUT_ACCOUNT } from '../system/people';
import type { Run } from '../system/run';

export interface Tokens {
  /** One Authorization header on each line. */
  file: string;
  valid: boolean;
}

let nextPerson = WITHOUT_ACCOUNT;

/**
 * Tokens that nothing has seen yet, in place of the last ones of their kind. Junk is well formed and wrongly signed,
 * which is the dearest kind to refuse.
 */
export function writeTokens({ folder }: Run, { count, valid }: { count: number; valid: boolean }): Tokens {
  const misSigned = (person: number) => `${bearerOf(person).slice(0, -43)}${'A'.repeat(43)}`;
  const file = join(folder, valid ? 'tokens' : 'junk');
  const lines = Array.from({ length: count }, () => (valid ? bearerOf : misSigned)(nextPerson++));
  writeFileSync(file, lines.join('\n'));
  return { file, valid };
}
