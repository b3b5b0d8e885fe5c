import bcrypt from 'bcrypt';
import { normalForm, spellings } from './policy';

const BCRYPT_HASH = /^\$2[aby]\$(0[4-9]|[12]\d|3[01])\$[./A-Za-z\d]{53}$/;

export type Comparison = 'wrong' | 'right' | 'outdated';

export function hashPassword(password: string, cost: number): Promise<string> {
  return bcrypt.hash(normalForm(password), bcrypt.genSaltSync(cost));
}

/**
 * `outdated` means right, but worth hashing again. A wrong password takes as long as a hash of the given cost, also
 * when there is no stored hash or a weaker one, so that the time does not tell who has an account.
 */
export async function comparePassword(
  password: string,
  { hash = '', cost }: { hash: string | undefined; cost: number },
): Promise<Comparison> {
  const storedCost = Number(BCRYPT_HASH.exec(hash)?.[1]);
  for (const spelling of spellings(password)) {
    if (Number.isNaN(storedCost)) {
      await hashPassword(spelling, cost);
      continue;
    }
    // $2y$ is PHP's name for $2b$, and Node's bcrypt does not know it.
    if (
      await bcrypt.compare(
        spelling,
        hash.replace(/^\$2y/, () => '$2b'),
      )
    ) {
      return storedCost < cost || spelling !== normalForm(password) ? 'outdated' : 'right';
    }
    // Each cost doubles the one before, so these add up to the difference.
    for (let padding = storedCost; padding < cost; padding++) await hashPassword(spelling, padding);
  }
  return 'wrong';
}
