import { inspect } from 'node:util';
import type { z } from 'zod';

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  object: 'an object',
  record: 'an object',
  string: 'text',
};

/** One line for each mistake: where it is, what was given, and what belongs there. */
export function describeMistakes(error: z.ZodError, input: unknown): string[] {
  return error.issues.flatMap((issue) => {
    if (issue.code === 'unrecognized_keys')
      return issue.keys.map((key) => `${name([...issue.path, key])} is not a setting`);
    if (issue.code === 'invalid_key') return `${name(issue.path)} ${issue.issues[0]?.message ?? issue.message}`;
    const value = issue.path.reduce((parent, key) => (parent as Record<PropertyKey, unknown>)[key], input);
    return `${name(issue.path)} is ${quote(value)}, but ${rule(issue)}`;
  });
}

function name(path: PropertyKey[]): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return steps.join('').slice(1) || 'the default export';
}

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
