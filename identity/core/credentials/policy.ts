import { PROBLEMS, type Text } from '../../platform/refusal';

const MIN_CHARACTERS = 8;

/** bcrypt ignores whatever follows. */
const MAX_BYTES = 72;

/** bcrypt stops at NUL, and every lone surrogate becomes the same bytes. */
const isAmbiguous = (password: string) => password.includes('\0') || /\p{Surrogate}/u.test(password);

const isTooLong = (password: string) => Buffer.byteLength(password) > MAX_BYTES;

/** Devices differ in whether they send ñ as one code point or two. This is the form that is hashed. */
export const normalForm = (password: string): string => password.normalize('NFC');

/** Why a new password is refused, if it is. */
export function passwordProblem(typed: string): Text | undefined {
  const password = normalForm(typed);
  if (isAmbiguous(password)) return PROBLEMS.characters;
  // What a decoder leaves of bytes that were not UTF-8.
  if (password.includes('\uFFFD')) return PROBLEMS.encoding;
  if (Array.from(password).length < MIN_CHARACTERS) return PROBLEMS.shortPassword;
  return isTooLong(password) ? PROBLEMS.longPassword : undefined;
}

/** The spellings that a stored hash may be of: the Java service hashed whichever the device sent. */
export function spellings(typed: string): string[] {
  const forms = new Set([normalForm(typed), typed, typed.normalize('NFD')]);
  return [...forms].filter((form) => !isAmbiguous(form) && !isTooLong(form));
}
