import fc from 'fast-check';
import { service } from '../../charts/routing/upstream';

export const UPSTREAMS = [
  service({ name: 'one', port: 80 }),
  service({ name: 'two', port: 80, internalSecret: false }),
];

const PLAIN = ['a', 'b', 'A', '26', '007', 'identity'];
const AWKWARD = [
  'v1.0',
  'f(x)',
  '100%',
  '%zz',
  '%2541',
  '%41',
  'ñ',
  'Ñß',
  '%c3%b1',
  'a b',
  'a+b',
  'a@b',
  '$1',
  '[1]',
  'a|b^',
];
const literal = fc.oneof(fc.constantFrom(...PLAIN), fc.constantFrom(...AWKWARD));
const plainPath = fc.array(literal, { maxLength: 2 }).map((segments) => `/${segments.join('/')}`);
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const tail = fc.tuple(
  fc.array(fc.oneof(literal, fc.constant('{p}')), { maxLength: 2 }),
  fc.constantFrom([], [], [''], ['**'], ['**']),
);

const routeOptions = fc
  .record({
    from: plainPath,
    tails: fc.array(tail, { minLength: 1, maxLength: 3 }),
    rewriteTo: sometimes(plainPath),
    methods: sometimes(fc.subarray(['GET', 'HEAD', 'POST', 'DELETE', 'OPTIONS'], { minLength: 1 })),
    access: fc.constantFrom(
      {},
      { public: true },
      { public: true },
      { roles: ['ADMIN'] },
      { roles: ['PLAYER'] },
      { deny: true },
    ),
    stream: fc.constantFrom(false, false, true),
    cookies: fc.boolean(),
    retries: fc.constantFrom(0, 2),
    to: fc.constantFrom(...UPSTREAMS, [
      { upstream: UPSTREAMS[0], weight: 0 },
      { upstream: UPSTREAMS[1], weight: 3 },
    ]),
    header: fc.constantFrom('%REQ(host)%', '100%', '%%', 'a.b (c) "d" \\1'),
  })
  .map(({ from, tails, rewriteTo, header, methods, access, ...options }) => ({
    methods,
    path: tails.map((parts) => [from.replace(/\/$/, ''), ...parts.flat()].join('/') || '/'),
    ...access,
    ...(!access.deny && {
      ...options,
      rewrite: rewriteTo && { from, to: rewriteTo },
      requestHeaders: { 'x-static': header },
    }),
  }));

const NOISE = [
  ...['/', '//', '/.', '/..', '/./', '/x/../', '/%2e', '/.%2E/', '\\', '.', 'x', '/x', '/x/y'],
  ...['%', '%%34%31', '%4%31', '%2%66', '%25', '%20', '%ff', '"', '{', '`', '<'],
  ...[';', '/..;x', '/.;', '/%2e%2e;', '%3b', '%2f', '%5C', '%00', '#'],
];

const escaped = (character) =>
  [...Buffer.from(character)].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');

/** One of the ways in which a client could send a character. */
function spellings(character) {
  if (character === '/') return fc.constant('/');
  const raw = /[!-~]/.test(character) ? [character, character, character] : [];
  return fc.constantFrom(...raw, escaped(character), escaped(character).toUpperCase());
}

const LOOK_ALIKES = [
  (path) => path.toUpperCase(),
  (path) => path.toLowerCase(),
  (path) => `${path}/`,
  (path) => path.replace(/(?<=.)\/$/, ''),
  (path) => `${path} `,
  ...['026', '+26', '0x1A', '#01a', ' 2\t6', '26.0', '-26'].map((form) => (path) => path.replace('26', form)),
  (path) => path.replace('007', '7'),
];
const lookAlike = fc.oneof(
  fc.constant((path) => path),
  fc.constantFrom(...LOOK_ALIKES),
);

/** A request that is aimed at a pattern, then spelt anew and perhaps disturbed. */
function requestsFor(patterns) {
  const path = fc
    .tuple(fc.constantFrom(...patterns), literal, fc.constantFrom('', '/', '/a', '/b/ñ'))
    .map(([pattern, segment, rest]) => pattern.replaceAll('{p}', () => segment).replace('/**', rest) || '/')
    .chain((aimed) => lookAlike.map((change) => change(aimed)))
    .chain((aimed) => fc.tuple(...[...aimed].map(spellings)));
  const noise = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...NOISE)), { maxLength: 2 });
  const query = fc.constantFrom('', '', '?', '?a=%2f;b&c=/../%41//', '?x=\\"');
  return fc.record({
    method: fc.constantFrom('GET', 'GET', 'POST', 'HEAD', 'DELETE', 'OPTIONS', 'PURGE'),
    target: fc.tuple(path, noise, query).map(([characters, insertions, search]) => {
      const pieces = [...characters];
      for (const [at, text] of insertions) pieces.splice(1 + (at % pieces.length), 0, text);
      return pieces.join('') + search;
    }),
  });
}

const BUILT_IN = ['/actuator/health', '/api/one/v3/api-docs', '/api/identity/swagger-ui/**', '/identity/**'];

/** Each route that forwards marks its responses with its id. */
export const tablesWithRequests = fc
  .array(routeOptions, { minLength: 1, maxLength: 8, size: 'max' })
  .map((list) =>
    list.map((options, at) => ({
      ...options,
      id: `r${at}`,
      ...(!options.deny && { responseHeaders: { 'x-route': `r${at}` } }),
    })),
  )
  .chain((routes) => {
    const request = requestsFor([...routes.flatMap(({ path }) => path), ...BUILT_IN]);
    return fc.record({ routes: fc.constant(routes), requests: fc.array(request, { minLength: 100, maxLength: 100 }) });
  });
