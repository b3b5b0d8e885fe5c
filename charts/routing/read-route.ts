import { inspect } from 'node:util';
import type { z } from 'zod';
import { defaultForward } from './defaults';
import type { Mistake } from './findings';
import { nameOf, unknownOptionFix } from './option-names';
import { parsePattern } from './pattern';
import { compileRewrite, startsWithSegments } from './rewrite';
import { ROUTE_OPTIONS, routeSchema, type CheckedOptions } from './schema';
import { METHODS, type Forward, type TableRoute } from './table';
import { identity } from './upstream';

export interface ReadRoute {
  /** The options that are right by themselves, so that one mistake does not hide the next. */
  sound: Partial<CheckedOptions>;
  /** Undefined while a mistake leaves open which requests it takes. */
  match?: Pick<TableRoute, 'methods' | 'paths'>;
  /** Undefined while an option is wrong. */
  route?: TableRoute;
  mistakes: Mistake[];
}

export function readRoute(options: object): ReadRoute {
  const { data, error } = routeSchema.safeParse(options);
  const issues = error?.issues ?? [];
  const sound = data ?? soundOptions(options);
  // An unknown option may be a misspelt `methods`.
  const unclear = issues.some(({ path }) => path.length === 0 || path[0] === 'methods');
  const match = unclear ? undefined : matchOf(sound);
  const action = data && (data.deny ? ({ kind: 'deny' } as const) : forward(data));
  const access = { public: !!sound.public, ...(sound.roles && { roles: sound.roles }) };
  return {
    sound,
    match,
    route: data && match && action && { id: data.id, builtIn: false, ...match, ...access, action },
    mistakes: [
      ...issues.flatMap((issue) => describe(issue, options)),
      ...accessConflicts(options),
      ...conflicts(sound),
    ],
  };
}

function matchOf({ path, methods, roles, deny }: Partial<CheckedOptions>): ReadRoute['match'] {
  const paths = path?.map(parsePattern);
  if (!roles && !deny) return paths && { methods, paths };
  // Spring answers HEAD with its GET handler.
  const withHead = methods?.includes('GET')
    ? METHODS.filter((one) => one === 'HEAD' || methods.includes(one))
    : methods;
  return paths && { methods: withHead, paths: paths.map((pattern) => ({ ...pattern, loose: true })) };
}

function soundOptions(options: object): Partial<CheckedOptions> {
  const read = ([key, schema]: [string, z.ZodType]) => [key, schema.safeParse(Reflect.get(options, key)).data] as const;
  return Object.fromEntries(Object.entries(ROUTE_OPTIONS).map(read));
}

function forward(options: CheckedOptions): Forward | undefined {
  const { to, rewrite, rateLimit, stream } = options;
  if (!to) return undefined;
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
    ...(stream && { stream }),
  };
}

const OF_A_DENY = ['id', 'path', 'methods', 'deny'];

/** Reads the options as written, so that a wrong value does not count as a missing one. */
function accessConflicts(options: Partial<Record<string, unknown>>): Mistake[] {
  if (options.deny) {
    const idle = Object.keys(ROUTE_OPTIONS).filter((key) => options[key] && !OF_A_DENY.includes(key));
    const fix = `Nobody passes a route with deny, so remove either that or ${idle.join(', ')}.`;
    return idle.length > 0 ? [{ problem: `deny cannot go with ${idle.join(', ')}.`, fix }] : [];
  }
  const mistakes: Mistake[] = [];
  if (options.to === undefined) {
    mistakes.push({
      problem: 'to is missing.',
      fix: 'Give `identity`, or what `service({ name, port })` returns, or write deny: true.',
    });
  }
  if (options.roles && options.public === true) {
    mistakes.push({
      problem: 'roles cannot go with public.',
      fix: 'Remove one of the two: a public route reads no token, so it knows no role.',
    });
  }
  return mistakes;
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
    return issue.keys.map((key) => ({
      problem: `There is no option ${nameOf([...path, key])}.`,
      fix: unknownOptionFix(key, fix.split(',')),
    }));
  }
  if (issue.code === 'invalid_key') {
    const problem = `${nameOf(path.slice(0, -1))} cannot set ${quote(path.at(-1))}.`;
    return issue.issues.map(({ message }) => ({ problem, fix: message }));
  }
  const value = path.reduce<unknown>((parent, key) => Reflect.get(Object(parent), key), options);
  return [{ problem: `${nameOf(path)} ${value === undefined ? 'is missing' : `cannot be ${quote(value)}`}.`, fix }];
}

export const quote = (value: unknown): string =>
  inspect(value, { depth: 1, compact: true, breakLength: Infinity, maxStringLength: 100, maxArrayLength: 5 });
