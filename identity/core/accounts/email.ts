import { PROBLEMS, type Text } from '../../platform/refusal';

const MAX_LENGTH = 254;
const ATOM = String.raw`[^\s\p{C}@.,;:<>()[\]\\"]+`;
const DOTTED = String.raw`${ATOM}(\.${ATOM})*`;
const EMAIL = new RegExp(`^${DOTTED}@${DOTTED}$`, 'u');

/** Why a trimmed email cannot name a new account, if it cannot. Letters outside ASCII are welcome. */
export function emailProblem(email: string): Text | undefined {
  return email.length <= MAX_LENGTH && EMAIL.test(email) ? undefined : PROBLEMS.email;
}
