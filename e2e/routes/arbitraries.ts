import fc from 'fast-check';
import { service } from '../../charts/routing/upstream';

export const UPSTREAMS = ['one', 'two'].map((name) => service({ name, port: 80 }));

const PLAIN = ['a', 'b', 'A'];
const AWKWARD = [
  'v1.0',
  'f(x)',
  '100%',
  '%zz',
  '%2541',
  '%41',
  'ñ',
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
    public: fc.boolean(),
    cookies: fc.boolean(),
    retries: fc.constantFrom(0, 2),
    to: fc.constantFrom(...UPSTREAMS, [
      { upstream: UPSTREAMS[0], weight: 0 },
      { upstream: UPSTREAMS[1], weight: 3 },
    ]),
    header: fc.constantFrom('%REQ(host)%', '100%', '%%', 'a.b (c) "d" \\1'),
  })
  .map(({ from, tails, rewriteTo, header, ...options }) => ({
    ...options,
    path: tails.map((parts) => [from.replace(/\/$/, ''), ...parts.flat()].join('/') || '/'),
    rewrite: rewriteTo && { from, to: rewriteTo },
    requestHeaders: { 'x-static': header },
  }));

const NOISE = [
  ...['/', '//', '/.', '/..', '/./', '/x/../', '/%2e', '/.%2E/', '\\', '.', 'x', '/x', '/x/y'],
  ...['%', '%%34%31', '%4%31', '%2%66', '%25', '%20', '%ff', '"', '{', '`', '<'],
  ...[';', '/..;x', '/.;', '/%2e%2e;', '%3b', '%2f', '%5C', '%00', '#'],
];

const escaped = (character) => [...Buffer.from(character)].map((byte) => `%${byte.toString(16)}`).join('');

/** One of the ways in which a client could send a character. */
function spellings(character) {
  if (character === '/') return fc.constant('/');
  const raw = /[!-~]/.test(character) ? [character, character, character] : [];
  return fc.constantFrom(...raw, escaped(character), escaped(character).toUpperCase());
}

/** A request that is aimed at a pattern, then spelt anew and perhaps disturbed. */
function requestsFor(patterns) {
  const path = fc
    .tuple(fc.constantFrom(...patterns), literal, fc.constantFrom('', '/', '/a', '/b/ñ'))
    .map(([pattern, segment, rest]) => pattern.replaceAll('{p}', () => segment).replace('/**', rest) || '/')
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

const BUILT_IN = ['/actuator/health', '/api/one/v3/api-docs', '/api/identity/swagger-ui/**'];

/** Each route marks its responses with its id. */
export const tablesWithRequests = fc
  .array(routeOptions, { minLength: 1, maxLength: 8, size: 'max' })
  .map((list) => list.map((options, at) => ({ ...options, id: `r${at}`, responseHeaders: { 'x-route': `r${at}` } })))
  .chain((routes) => {
    const request = requestsFor([...routes.flatMap(({ path }) => path), ...BUILT_IN]);
    return fc.record({ routes: fc.constant(routes), requests: fc.array(request, { minLength: 100, maxLength: 100 }) });
  });
