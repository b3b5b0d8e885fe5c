// A second, naive reading of routes, which shares no code with the real one: it tries every request of a small world.
import fc from 'fast-check';
import { service } from '../upstream';

export const [one, two] = ['one', 'two'].map((name) => service({ name, port: 80, docs: false, internalSecret: true }));

const NAMED_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const DEEPEST_PATTERN = 3;

function pathsOf(depth, segments) {
  return depth === 0 ? [''] : pathsOf(depth - 1, segments).flatMap((path) => segments.map((next) => `${path}/${next}`));
}

/** Every request of these segments and methods, to one segment below the deepest pattern. */
export function world({ segments, methods, deepestPattern }) {
  return Array.from({ length: deepestPattern + 2 }, (_, depth) => pathsOf(depth, segments))
    .flat()
    .flatMap((path) => [path, `${path}/`])
    .filter(Boolean)
    .flatMap((path) => methods.map((method) => ({ method, path })));
}

export const REQUESTS = world({
  segments: ['a', '1', 'z'],
  methods: [...NAMED_METHODS, 'PURGE'],
  deepestPattern: DEEPEST_PATTERN,
});

const expressions = new Map();

export function takes(pattern, path) {
  if (!expressions.has(pattern)) {
    expressions.set(pattern, new RegExp(`^${pattern.replace(/\{\w+\}/g, '[^/]+').replace('/**', '(/.*)?')}$`));
  }
  return expressions.get(pattern).test(path);
}

export const firstMatch = (routes, { method, path }) =>
  routes.find((route) => (route.methods?.includes(method) ?? true) && route.path.some((one) => takes(one, path)));

export function forwardedPath({ rewrite }, path) {
  const bare = (text) => text.replace(/\/$/, '');
  return rewrite ? bare(rewrite.to) + path.slice(bare(rewrite.from).length) || '/' : path;
}

const pattern = fc
  .tuple(
    fc.array(fc.constantFrom('/a', '/1', '/{p}', '/{p}'), { maxLength: DEEPEST_PATTERN }),
    fc.constantFrom('', '', '/', '/**', '/**'),
  )
  .map(([segments, ending]) => segments.join('') + ending || '/');

const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

export const routeOptions = fc
  .record({
    path: fc.array(pattern, { minLength: 1, maxLength: 2 }),
    methods: sometimes(fc.constantFrom(['GET'], ['POST'], ['GET', 'POST'], NAMED_METHODS.slice(1), NAMED_METHODS)),
    public: fc.boolean(),
    to: fc.constantFrom(one, one, two),
    timeout: sometimes(fc.constantFrom('5s', '5000ms', '30s')),
    cookies: fc.constantFrom(undefined, undefined, false, true),
    rewrite: sometimes(fc.record({ from: fc.constantFrom('/', '/a', '/a/1'), to: fc.constantFrom('/', '/a', '/a/1') })),
  })
  .map(({ rewrite, ...options }) => {
    const fits = rewrite && options.path.every((path) => `${path}/`.startsWith(rewrite.from.replace(/\/?$/, '/')));
    return fits ? { ...options, rewrite } : options;
  });

export const routeLists = fc
  .array(routeOptions, { maxLength: 9, size: 'max' })
  .map((list) => list.map((options, at) => ({ id: `r${at}`, ...options })));
