import { inspect } from 'node:util';
import type { z } from 'zod';
import { defaultForward } from './defaults';
import type { Mistake } from './findings';
import { parsePattern } from './pattern';
import { compileRewrite, startsWithSegments } from './rewrite';
import { ROUTE_OPTIONS, routeSchema, type CheckedOptions } from './schema';
import type { Forward, TableRoute } from './table';
import { identity } from './upstream';

export interface ReadRoute {
  /** The options that are right by themselves, so that one mistake does not hide the next. */
  sound: Partial<CheckedOptions>;
  /** Undefined while a mistake leaves open which requests it takes. */
  match?: Pick<TableRoute, 'methods' | 'paths'>;
  /** Undefined while an option is wrong. */
  route?: TableRoute & { action: Forward };
  mistakes: Mistake[];
}

export function readRoute(options: object): ReadRoute {
  const { data, error } = routeSchema.safeParse(options);
  const issues = error?.issues ?? [];
  const sound = data ?? soundOptions(options);
  // An unknown option may be a misspelt `methods`.
  const unclear = issues.some(({ path }) => path.length === 0 || path[0] === 'methods');
  const match = sound.path && !unclear ? { methods: sound.methods, paths: sound.path.map(parsePattern) } : undefined;
  return {
    sound,
    match,
    route: data && match && { id: data.id, builtIn: false, ...match, public: !!data.public, action: forward(data) },
    mistakes: [...issues.flatMap((issue) => describe(issue, options)), ...conflicts(sound)],
  };
}

function soundOptions(options: object): Partial<CheckedOptions> {
  const read = ([key, schema]: [string, z.ZodType]) => [key, schema.safeParse(Reflect.get(options, key)).data] as const;
  return Object.fromEntries(Object.entries(ROUTE_OPTIONS).map(read));
}

function forward(options: CheckedOptions): Forward {
  const { to, rewrite, rateLimit } = options;
  const defaults = defaultForward(to);
  return {
    ...defaults,
    ...(rewrite && { rewrite: compileRewrite(rewrite) }),
    ...(rateLimit && { rateLimit: { requests: rateLimit.requests, perMs: rateLimit.per } }),
    timeoutMs: options.timeout ?? defaults.timeoutMs,
    retries: options.retries ?? defaults.retries,
    bodyLimitBytes: options.bodyLimit ?? defaults.bodyLimitBytes,
    requestHeaders: options.requestHeaders ?? defaults.requestHeaders,
    responseHeaders: options.responseHeaders ?? defaults.responseHeaders,
    cookies: options.cookies ?? defaults.cookies,
  };
}

function conflicts({ path = [], rewrite, to = [], cookies }: Partial<CheckedOptions>): Mistake[] {
  const mistakes = path
    .filter((pattern) => rewrite && !startsWithSegments({ pattern, start: rewrite.from }))
    .map((pattern) => ({
      problem: `The path ${quote(pattern)} does not start with rewrite.from, ${quote(rewrite?.from)}.`,
      fix: 'Make rewrite.from the first whole segments of each of the route’s paths.',
    }));
  if (cookies === undefined && to.length > 1 && to.some(({ upstream }) => upstream.name === identity.name)) {
    mistakes.push({
      problem: 'The split mixes identity, which needs the refresh cookie, with a service that must not get it unasked.',
      fix: 'Write cookies: true if every one of them may see refresh tokens, or else cookies: false.',
    });
  }
  return mistakes;
}

function describe(issue: z.core.$ZodIssue, options: object): Mistake[] {
  const { path, message: fix } = issue;
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ problem: `There is no option ${nameOf([...path, key])}.`, fix }));
  }
  if (issue.code === 'invalid_key') {
    const problem = `${nameOf(path.slice(0, -1))} cannot set ${quote(path.at(-1))}.`;
    return issue.issues.map(({ message }) => ({ problem, fix: message }));
  }
  const value = path.reduce<unknown>((parent, key) => Reflect.get(Object(parent), key), options);
  return [{ problem: `${nameOf(path)} ${value === undefined ? 'is missing' : `cannot be ${quote(value)}`}.`, fix }];
}

const nameOf = (path: PropertyKey[]) =>
  path.map((key, at) => (typeof key === 'number' ? `[${key}]` : `${at > 0 ? '.' : ''}${String(key)}`)).join('');

export const quote = (value: unknown): string =>
  inspect(value, { depth: 1, compact: true, breakLength: Infinity, maxStringLength: 100, maxArrayLength: 5 });
