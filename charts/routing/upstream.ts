/** A service that routes can lead to. Where it runs is a deployment setting, not part of a route. */
export interface Upstream {
  readonly name: string;
  readonly port: number;
  readonly urlSetting: string;
  readonly docs: string | false;
  /** In a route table, `false` wherever it must not get the secret, and otherwise it gets it. */
  readonly internalSecret?: boolean;
}

export interface ServiceOptions {
  /** Lower-case letters, digits and hyphens. Also its Kubernetes Service's name, unless the settings give another. */
  name: string;
  /** The port of its Kubernetes Service. */
  port: number;
  /** The variable that gives its URL to the local stack. Default: `NAME_SERVICE_URL`. */
  urlSetting?: string;
  /** The path of its OpenAPI document, which becomes public; `false` for none. Default: `/api/NAME/v3/api-docs`. */
  docs?: string | false;
  /**
   * Whether its requests carry `X-Internal-Secret`. Default: `true`, but `false` for a static site, which is a service
   * that has a public `/**` route and no route with a token.
   */
  internalSecret?: boolean;
}

/**
 * Declares a sibling service.
 *
 * @example
 * import { defineRoutes, route, service } from 'techcup-gateway';
 *
 * const teams = service({ name: 'teams', port: 8083 });
 * export default defineRoutes([route({ id: 'teams', path: '/api/teams/**', to: teams })]);
 */
export function service(options: ServiceOptions): Upstream {
  const { name, urlSetting, docs } = options;
  return {
    // All of them, so that the check sees a misspelt one.
    ...options,
    urlSetting: urlSetting ?? `${name}_SERVICE_URL`.toUpperCase().replaceAll('-', '_'),
    docs: docs ?? `/api/${name}/v3/api-docs`,
  };
}

/**
 * Our own identity service. Routes to it pass cookies on.
 *
 * @example
 * import { defineRoutes, identity, route } from 'techcup-gateway';
 *
 * export default defineRoutes([
 *   route({ id: 'login', methods: ['POST'], path: '/api/identity/login', public: true, to: identity }),
 *   route({ id: 'identity', path: '/api/identity/**', to: identity }),
 * ]);
 */
export const identity: Upstream = {
  name: 'identity',
  port: 8081,
  urlSetting: 'IDENTITY_SERVICE_URL',
  docs: '/api/identity/v3/api-docs',
};
