// What identity serves beyond the paths that a routes.ts lists. These routes stand before the team's, and keep off
// whatever the team has decided about. Their ids have an underscore, which no id in routes.ts can have.
import { PUBLIC_ENDPOINTS } from '../../common/public-endpoints';
import { defaultForward } from './defaults';
import { plainForm } from './look-alikes';
import { literalOf, parsePattern } from './pattern';
import { segmentsOf } from './request-path';
import { compileRewrite, originalPath, rewritePath } from './rewrite';
import { METHODS, type Forward, type Method, type PathPattern, type TableRoute } from './table';
import { RouteTrie, winner } from './trie';
import { identity } from './upstream';

const BASE = '/api/identity';

/** routes.ts lists these itself, so a file that leaves one out has closed it. */
const LISTED_BY_THE_TEAM = ['/login', '/register', '/refresh'];

/** The export of a long audit log streams for minutes. */
const CONSOLE_TIMEOUT_MS = 15 * 60_000;

export function identityRoutes(declared: readonly TableRoute[]): TableRoute[] {
  const trie = new RouteTrie(declared);
  const prefixes = new Set([BASE, ...declared.flatMap((route) => originalPath(BASE, route) ?? [])]);
  return [...pages(trie), ...[...prefixes].flatMap((prefix) => publicEndpoints(prefix, trie))];
}

function pages(declared: RouteTrie<TableRoute>): TableRoute[] {
  const action = defaultForward([{ upstream: identity, weight: 1 }]);
  const page = (id: string, methods: Method[], text: string, changes?: Partial<Forward>): TableRoute => {
    const pattern = parsePattern(text);
    const except = namedWithin(pattern, declared);
    const match = { methods, paths: [pattern], ...(except.length > 0 && { except }) };
    return { id, builtIn: true, ...match, public: true, action: { ...action, ...changes } };
  };
  return [
    page('identity_keys', ['GET', 'HEAD'], '/.well-known/jwks.json', { cookies: false }),
    page('identity_console', ['GET'], '/identity/admin/**', { timeoutMs: CONSOLE_TIMEOUT_MS }),
    page('identity_pages', ['GET', 'HEAD', 'POST'], '/identity/**'),
  ];
}

/** The team's patterns that spell out the first segment of ours, as `/**` and `/{page}` do not. */
function namedWithin(ours: PathPattern, declared: RouteTrie<TableRoute>): PathPattern[] {
  const names = ({ segments, loose }: PathPattern) => {
    const first = literalOf(segments[0]) ?? '';
    return (loose ? plainForm(first) : first) === literalOf(ours.segments[0]);
  };
  return [...new Set(declared.overlapping(ours).map(({ pattern }) => pattern))].filter(names);
}

/** They are open wherever login is, and under its limits. */
function publicEndpoints(prefix: string, declared: RouteTrie<TableRoute>): TableRoute[] {
  const entryFor = (method: Method, path: string) => winner(declared.matching(segmentsOf(prefix + path)), method);
  const reachesIdentity = ({ action }: TableRoute, path: string) =>
    action.kind === 'forward' &&
    action.targets.every(({ upstream, weight }) => upstream.name === identity.name || weight === 0) &&
    rewritePath(prefix + path, action) === BASE + path;

  const login = entryFor('POST', '/login')?.route;
  if (!login?.public || login.action.kind !== 'forward' || !reachesIdentity(login, '/login')) return [];
  const action = { ...login.action, rewrite: prefix === BASE ? undefined : compileRewrite({ from: prefix, to: BASE }) };

  const isUndecided = (method: Method, path: string) => {
    const { route, pattern } = entryFor(method, path) ?? {};
    if (!route || !pattern) return true;
    if (pattern.loose || !pattern.prefix) return false;
    return reachesIdentity(route, path) ? !route.public : pattern.text === '/**';
  };
  return METHODS.flatMap((method) => {
    const paths = PUBLIC_ENDPOINTS.filter((endpoint) => endpoint.method === method)
      .filter(({ path }) => !LISTED_BY_THE_TEAM.includes(path) && isUndecided(method, path))
      .map(({ path }) => parsePattern(prefix + path));
    const id = `identity_${method.toLowerCase()}${prefix.replace(/[^a-zA-Z\d-]/g, '_')}`;
    return paths.length > 0 ? { id, builtIn: true, methods: [method], paths, public: true, action } : [];
  });
}
