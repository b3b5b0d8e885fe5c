import { inspect } from 'node:util';
import { z } from 'zod';
import { SECRETS } from '../kubernetes/names';
import { nameOf, unknownOptionFix } from '../routing/option-names';

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  object: 'an object',
  record: 'an object',
  string: 'text',
};

/** A line for each key. Only while zod parses does it tell which object refused them. */
export const describeUnknownKeys: z.core.$ZodErrorMap = (issue) => {
  if (issue.code !== 'unrecognized_keys' || !(issue.inst instanceof z.ZodObject)) return undefined;
  const known = Object.keys(issue.inst.shape);
  const fix = (key: string) =>
    Object.hasOwn(SECRETS, key) ? 'It is a secret: give it to `techcup secrets`.' : unknownOptionFix(key, known);
  return issue.keys.map((key) => `${key} is not a setting. ${fix(key)}`).join('\n');
};

/** One line for each mistake: where it is, what was given, and what belongs there. */
export function describeMistakes(error: z.ZodError, input: unknown): string[] {
  return error.issues.flatMap((issue) => {
    if (issue.code === 'unrecognized_keys') return issue.message.split('\n').map((line) => name([...issue.path, line]));
    if (issue.code === 'invalid_key') return `${name(issue.path)} ${issue.issues[0]?.message ?? issue.message}`;
    const value = issue.path.reduce((parent, key) => (parent as Record<PropertyKey, unknown>)[key], input);
    return `${name(issue.path)} is ${quote(value)}, but ${rule(issue)}`;
  });
}

const name = (path: PropertyKey[]) => nameOf(path) || 'the default export';

function rule(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.map(quote).join(', ')}`;
  const ownWords = issue.code !== 'invalid_type' || issue.message.startsWith('must');
  return ownWords ? issue.message : `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
}

// A message may end up in a build log, so the login in a URL and the body of a PEM key are left out.
function quote(value: unknown): string {
  if (value === undefined) return 'missing';
  const shown = typeof value === 'string' ? value.replace(/\/\/.*@/, '//…@').replace(/\n.+/s, '…') : value;
  return inspect(shown, { depth: 0, breakLength: Infinity, maxStringLength: 100 });
}
