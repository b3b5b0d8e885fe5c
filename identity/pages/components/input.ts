import { checkFields, PROBLEMS, Refusal, type Text } from '../../platform/refusal';

export const missing = (value: string): Text | undefined => (value ? undefined : PROBLEMS.required);

/** The longest that an account can have. Its form is not judged: the Java service took any. */
export const typedEmailProblem = (email: string): Text | undefined =>
  missing(email.trim()) ?? (email.length > 255 ? PROBLEMS.email : undefined);

/** An empty code would count as a wrong guess. */
export function requireCode(code = ''): string {
  checkFields({ code: missing(code.trim()) });
  return code;
}

/** Gives nothing where the link or ticket is used, expired or unknown. */
export const unlessDead = <Found>(reading: Promise<Found>): Promise<Found | undefined> =>
  reading.catch((error: unknown) => {
    if (error instanceof Refusal && error.code === 'invalid_link') return undefined;
    throw error;
  });
