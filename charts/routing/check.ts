import { isDeepStrictEqual } from 'node:util';
import { builtInRoutes } from './built-in';
import type { Finding, Mistake } from './findings';
import { formatPlace, type Place } from './place';
import { quote, readRoute, type ReadRoute } from './read-route';
import type { Route } from './route';
import { withholdSecret } from './static-sites';
import type { TableRoute } from './table';
import { findUnreachable } from './unreachable';
import { identity, type Upstream } from './upstream';

export interface CheckOptions {
  /** Turns a place in the code that ran into the place in its source. */
  locate?: (place: Place) => Place;
  /** For routes that are only compared with: one that can never match changes no request. */
  allowUnreachable?: boolean;
}

interface Listed extends ReadRoute {
  id?: string;
  place?: string;
}

/** Reads what routes.ts exports. `routes` and `upstreams` are whole only if there is no finding. */
export function checkRoutes(input: unknown, { locate = (place) => place, allowUnreachable }: CheckOptions = {}) {
  const listed = Array.isArray(input) ? Array.from(input, (entry, at) => read(entry, at, locate)) : [notAList()];
  const upstreams = collectUpstreams(listed);
  const builtIn = builtInRoutes({ upstreams, hash: '' });
  noteDuplicateIds(listed, builtIn);
  if (!allowUnreachable) noteUnreachable(listed, builtIn);
  const findings = listed.flatMap(({ id = null, place = null, mistakes }) =>
    mistakes.map((mistake): Finding => ({ route: id, place, ...mistake })),
  );
  const places = new Map(listed.map(({ id, place }) => [id, place]));
  return { ...withholdSecret({ routes: listed.flatMap(({ route }) => route ?? []), upstreams }), findings, places };
}

const unreadable = (mistake: Mistake): Listed => ({ sound: {}, mistakes: [mistake] });

const notAList = () =>
  unreadable({
    problem: 'The default export of the routes file is not a list of routes.',
    fix: 'Write `export default defineRoutes([route({ … }), …])`.',
  });

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isRoute = (entry: unknown): entry is Route => isObject(entry) && 'options' in entry && isObject(entry.options);

function read(entry: unknown, at: number, locate: (place: Place) => Place): Listed {
  if (!isRoute(entry)) {
    return unreadable({
      problem: `Entry ${at + 1} of the list is not a route: ${quote(entry)}.`,
      fix: 'Write each entry as route({ id, path, to }), and spread a list of routes with three dots.',
    });
  }
  const { options, place } = entry;
  const id = typeof options.id === 'string' ? options.id : undefined;
  return { ...readRoute(options), id, place: place && formatPlace(locate(place)) };
}

/** Identity, then each upstream once. Notes a clash at the first route that names the second of the two. */
function collectUpstreams(listed: Listed[]): Upstream[] {
  const byName = new Map([[identity.name, identity]]);
  const byDocs = new Map([[identity.docs, identity]]);
  for (const { sound, mistakes } of listed) {
    for (const { upstream } of sound.to ?? []) {
      const { name, docs } = upstream;
      const known = byName.get(name);
      if (known && !isDeepStrictEqual({ ...known }, { ...upstream })) {
        mistakes.push({
          problem: `Two different upstreams have the name '${name}'.`,
          fix: 'Declare it once and use that object in each route, or give this one another name.',
        });
      }
      if (known) continue;
      const sameDocs = docs && byDocs.get(docs);
      if (sameDocs) {
        mistakes.push({
          problem: `The upstreams '${sameDocs.name}' and '${name}' both have their docs at ${docs}.`,
          fix: `Give '${name}' another path, or docs: false.`,
        });
      }
      byName.set(name, upstream);
      byDocs.set(docs, upstream);
    }
  }
  return [...byName.values()];
}

function noteDuplicateIds(listed: Listed[], builtIn: TableRoute[]): void {
  const owners = new Map(builtIn.map(({ id }) => [id, 'a built-in route']));
  for (const { id, place, mistakes } of listed) {
    if (id === undefined) continue;
    const owner = owners.get(id);
    if (owner) mistakes.push({ problem: `Its id is already that of ${owner}.`, fix: 'Give it an id of its own.' });
    else owners.set(id, place ? `the route at ${place}` : 'an earlier route');
  }
}

const MOST_NAMED = 8;

function noteUnreachable(listed: Listed[], builtIn: TableRoute[]): void {
  const routes = [
    ...builtIn.map(({ id, methods, paths }) => ({ methods, paths, name: `the built-in ${id}`, owner: undefined })),
    ...listed.flatMap((owner) => (owner.match ? { ...owner.match, name: owner.id ?? 'another route', owner } : [])),
  ];
  for (const { route, paths, coveredBy } of findUnreachable(routes)) {
    const names = coveredBy.map(({ name }) => name);
    if (names.length > MOST_NAMED) names.splice(MOST_NAMED - 1, Infinity, 'others');
    const earlier = new Intl.ListFormat('en-GB').format(names);
    const where = paths.length < route.paths.length ? ` on ${paths.map(({ text }) => text).join(', ')}` : '';
    const several = names.length > 1;
    const movable = coveredBy.every(({ owner }) => owner);
    route.owner?.mistakes.push({
      problem: `It can never match${where}: ${earlier} ${several ? 'together take' : 'takes'} every such request first.`,
      fix: movable
        ? `Move it above ${earlier}, or remove ${where ? 'what is covered' : 'it'}.`
        : 'Choose another path: built-in routes always come first.',
    });
  }
}
