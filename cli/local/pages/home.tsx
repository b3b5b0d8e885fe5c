import { defaultForward } from '../../../charts/routing/defaults';
import { parsePattern } from '../../../charts/routing/pattern';
import type { RouteTable, TableRoute } from '../../../charts/routing/table';
import type { Upstream } from '../../../charts/routing/upstream';
import { page, type Pages } from './serve';

export interface Destination {
  name: string;
  url: string;
  about: string;
}

/** Where a person goes from the banner or the home page. There is no inbox when mail goes to SMTP_URL. */
export function destinations({ gatewayUrl, inboxUrl }: { gatewayUrl: string; inboxUrl?: string }): Destination[] {
  return [
    { name: 'Swagger UI', url: `${gatewayUrl}/swagger-ui.html`, about: 'Read and try the API of each service.' },
    { name: 'Console', url: `${gatewayUrl}/identity/admin`, about: 'People, invitations and the audit log.' },
    ...(inboxUrl ? [{ name: 'Inbox', url: inboxUrl, about: 'The mails that the stack sends, with their links.' }] : []),
  ];
}

export const homePage =
  (inboxUrl?: string): Pages =>
  () =>
    page(
      'The stack is up',
      <>
        <ul class="cards">
          {destinations({ gatewayUrl: '', inboxUrl }).map(({ name, url, about }) => (
            <li class="card">
              <h2>
                <a href={url}>{name}</a>
              </h2>
              <p>{about}</p>
            </li>
          ))}
        </ul>
        <p>
          The terminal shows the admin’s password, and <code>techcup up --demo</code> adds an account of each role. Only
          the local stack has this page, and a route that takes <code>/</code> replaces it.
        </p>
      </>,
    );

/** No service in routes.ts can have an underscore in its name. */
export const HOME: Upstream = { name: 'local_home', port: 80, urlSetting: '', docs: false, internalSecret: false };

/** It comes last, so any route that takes `/` wins. */
export function withHomePage(table: RouteTable): RouteTable {
  const home: TableRoute = {
    id: HOME.name,
    builtIn: true,
    methods: ['GET', 'HEAD'],
    paths: [parsePattern('/')],
    public: true,
    action: defaultForward([{ upstream: HOME, weight: 1 }]),
  };
  return { ...table, routes: [...table.routes, home], upstreams: [...table.upstreams, HOME] };
}
