import { createHash } from 'node:crypto';
import { builtInRoutes } from './built-in';
import { defaultForward } from './defaults';
import { parsePattern } from './pattern';
import type { Route, Routes } from './route';
import type { Forward, RouteTable, TableRoute } from './table';
import { parseDuration, parseSize } from './units';
import { identity } from './upstream';

export function compileRoutes(routes: Routes): RouteTable {
  const listed = routes.map(compileRoute);
  const named = listed.flatMap(({ action }) => action.targets.map(({ upstream }) => upstream));
  const upstreams = [...new Map([identity, ...named].map((upstream) => [upstream.name, upstream])).values()];
  const hash = createHash('sha256').update(JSON.stringify(listed)).digest('hex').slice(0, 12);
  return { routes: [...builtInRoutes({ upstreams, hash }), ...listed], upstreams, hash };
}

function compileRoute({ options }: Route): TableRoute & { action: Forward } {
  const { to, rewrite, rateLimit } = options;
  const defaults = defaultForward('name' in to ? [{ upstream: to, weight: 1 }] : to);
  return {
    id: options.id,
    builtIn: false,
    methods: options.methods,
    paths: [options.path].flat().map(parsePattern),
    public: options.public === true,
    action: {
      ...defaults,
      rewrite: rewrite && {
        segments: rewrite.from.split('/').filter(Boolean).length,
        to: rewrite.to.replace(/\/$/, ''),
      },
      timeoutMs: parseDuration(options.timeout) ?? defaults.timeoutMs,
      retries: options.retries ?? defaults.retries,
      bodyLimitBytes: parseSize(options.bodyLimit) ?? defaults.bodyLimitBytes,
      rateLimit: rateLimit && { requests: rateLimit.requests, perMs: parseDuration(rateLimit.per) ?? 1000 },
      requestHeaders: options.requestHeaders ?? {},
      responseHeaders: options.responseHeaders ?? {},
      cookies: options.cookies ?? defaults.cookies,
    },
  };
}
