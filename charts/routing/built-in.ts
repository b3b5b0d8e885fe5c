import { VERSION } from '../../common/version';
import { defaultForward } from './defaults';
import { parsePattern } from './pattern';
import type { Answer, Forward, RouteTable, TableRoute } from './table';
import { identity, type Upstream } from './upstream';

const SWAGGER_UI = ['/swagger-ui.html', '/api/identity/swagger-ui.html', '/api/identity/swagger-ui/**'];

/** Health, info and the API documentation. They come first, so that no prefix in routes.ts hides them. */
export function builtInRoutes({ upstreams, hash }: Omit<RouteTable, 'routes'>): TableRoute[] {
  const documented = upstreams.flatMap((upstream) => (upstream.docs ? { upstream, url: upstream.docs } : []));
  const urls = documented.map(({ upstream, url }) => ({ name: upstream.name, url }));
  return [
    publicGet('gateway-health', ['/actuator/health'], answer({ status: 'UP' })),
    publicGet('gateway-info', ['/actuator/info'], answer({ version: VERSION, routesHash: hash })),
    publicGet('swagger-config', ['/v3/api-docs/swagger-config'], answer({ urls })),
    publicGet('swagger-ui', SWAGGER_UI, forward(identity)),
    ...documented.map(({ upstream, url }) => publicGet(`${upstream.name}-api-docs`, [url], forward(upstream))),
  ];
}

function publicGet(id: string, paths: string[], action: Answer | Forward): TableRoute {
  return { id, builtIn: true, methods: ['GET', 'HEAD'], paths: paths.map(parsePattern), public: true, action };
}

const answer = (json: unknown): Answer => ({ kind: 'answer', json });
const forward = (upstream: Upstream): Forward => defaultForward([{ upstream, weight: 1 }]);
