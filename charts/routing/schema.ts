// routes.ts is run without a type check, so every value is checked here. Each message is the fix for its finding.
import { z } from 'zod';
import { ROLES } from '../../common/roles';
import { parsePattern, patternFix } from './pattern';
import { headerNameFix, type Direction } from './reserved-headers';
import type { RouteOptions } from './route';
import { METHODS } from './table';
import { parseDuration, parseSize, type Duration, type Size } from './units';

function text(fixFor: (value: string) => string | undefined, otherwise: string) {
  return z.string(otherwise).superRefine((value, context) => {
    const fix = fixFor(value);
    if (fix) context.addIssue(fix);
  });
}

const matching = (rule: RegExp, fix: string) => z.string(fix).regex(rule, fix);

function integer({ min, max }: { min: number; max: number }) {
  const fits = (value: unknown) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
  return z.custom<number>(fits, `Write a whole number from ${min} to ${max}.`);
}

function amount<Text extends string>(parse: (text: unknown) => number | undefined, range: Record<Bound, Text>) {
  const measure = (value: unknown) => parse(value) ?? NaN;
  const fits = (value: unknown) => measure(value) >= measure(range.min) && measure(value) <= measure(range.max);
  const fix = `Write a number and its unit, such as '${range.example}', from '${range.min}' to '${range.max}'.`;
  return z.custom(fits, fix).transform(measure);
}
type Bound = 'min' | 'max' | 'example';

function options<Shape extends z.ZodRawShape>(shape: Shape, fix: string) {
  // The fix for an unknown option depends on its name, so its message is the list to choose from.
  const known = Object.keys(shape).join();
  return z.strictObject(shape, { error: ({ code }) => (code === 'unrecognized_keys' ? known : fix) });
}

/** A union would report both forms' mistakes, where only those of the form that was written help. */
function oneOrList<Item>(one: z.ZodType<Item>, list: z.ZodType<Item[]>) {
  return z.unknown().transform((value, context): Item[] => {
    const { data, error } = (Array.isArray(value) ? list : one.transform((item) => [item])).safeParse(value);
    for (const issue of error?.issues ?? []) context.addIssue({ ...issue });
    return data ?? z.NEVER;
  });
}

const flag = z.boolean('Write true or false, without quotes.');

const name = matching(
  /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/,
  "Write up to 63 lower-case letters, digits and hyphens, such as 'team-logo'.",
);

const pattern = text(patternFix, "Write a path such as '/api/teams/**', or a list of them.");

// They become one regular expression, whose size Envoy limits.
const patterns = z
  .array(pattern)
  .min(1, 'List a path.')
  .refine(
    (list) => Buffer.byteLength(list.join('')) <= 8000,
    'Use several routes, each with up to 8,000 bytes of paths.',
  );

function plainPathFix(path: string): string | undefined {
  const { prefix, segments } = parsePattern(path);
  const plain = !prefix && segments.every((segment) => 'literal' in segment);
  return plain ? patternFix(path) : 'Write a plain path, without {parameters} or **.';
}

const plainPath = text(plainPathFix, "Write a path such as '/api/teams'.");

const upstream = options(
  {
    name,
    port: integer({ min: 1, max: 65535 }),
    urlSetting: matching(/^\w+$/, "Write the name of a variable, such as 'TEAMS_SERVICE_URL'."),
    docs: z.union([z.literal(false), plainPath], "Write a plain path such as '/api/teams/v3/api-docs', or false."),
    internalSecret: flag.optional(),
  },
  'Give `identity`, or what `service({ name, port })` returns.',
);

const split = z
  .array(options({ upstream, weight: integer({ min: 0, max: 1_000_000 }) }, 'Write { upstream, weight }.'))
  .refine((targets) => targets.some(({ weight }) => weight > 0), 'Give one upstream a weight above 0.')
  .refine(
    (targets) => new Set(targets.map(({ upstream }) => upstream.name)).size === targets.length,
    'List each upstream once.',
  );

function headers(direction: Direction) {
  const value = matching(
    /^[!-~]([ -~]{0,4094}[!-~])?$/,
    'Write 1 to 4,096 printable ASCII characters in quotes, with no space at either end.',
  );
  const headerName = text((key) => headerNameFix(key, direction), 'Write the name as text.');
  return z
    .record(headerName, value, "Write an object, such as { 'Cache-Control': 'no-store' }.")
    .refine(
      (given) => new Set(Object.keys(given).map((key) => key.toLowerCase())).size === Object.keys(given).length,
      'Set each header once: letter case does not tell two names apart.',
    )
    .transform((given) => Object.fromEntries(Object.entries(given).map(([key, set]) => [key.toLowerCase(), set])));
}

export const ROUTE_OPTIONS = {
  id: name,
  path: oneOrList(pattern, patterns),
  methods: z
    .array(z.enum(METHODS, `Write one of ${METHODS.join(', ')}.`), "Write a list, such as ['GET', 'HEAD'].")
    .min(1, 'List a method, or leave the option out to take all.')
    .transform((given) => METHODS.filter((method) => given.includes(method)))
    .optional(),
  public: flag.optional(),
  roles: z
    .array(z.enum(ROLES, `Write one of ${ROLES.join(', ')}.`), "Write a list, such as ['ADMIN', 'ORGANIZER'].")
    .min(1, 'List a role, or write deny: true to let nobody pass.')
    .transform((given) => ROLES.filter((role) => given.includes(role)))
    .optional(),
  deny: flag.optional(),
  to: oneOrList(
    upstream.transform((only) => ({ upstream: only, weight: 1 })),
    split,
  ).optional(),
  rewrite: options({ from: plainPath, to: plainPath }, "Write { from: '/old', to: '/new' }.").optional(),
  timeout: amount<Duration>(parseDuration, { min: '1ms', max: '1h', example: '30s' }).optional(),
  retries: integer({ min: 0, max: 5 }).optional(),
  bodyLimit: amount<Size>(parseSize, { min: '1B', max: '2GB', example: '10MB' }).optional(),
  rateLimit: options(
    {
      requests: integer({ min: 1, max: 1_000_000 }),
      per: amount<Duration>(parseDuration, { min: '1s', max: '24h', example: '1m' }),
    },
    "Write { requests: 60, per: '1m' }.",
  ).optional(),
  requestHeaders: headers('request').optional(),
  responseHeaders: headers('response').optional(),
  cookies: flag.optional(),
  stream: flag.optional(),
} satisfies Record<keyof RouteOptions, z.ZodType>;

export const routeSchema = options(ROUTE_OPTIONS, 'Write route({ id, path, to }).');

export type CheckedOptions = z.output<typeof routeSchema>;
