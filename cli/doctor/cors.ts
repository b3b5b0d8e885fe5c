import { resultsOf, type Result } from './report';
import { visit, type Reply, type Site } from './site';

const { ok, skipped, finding } = resultsOf('cors');

const PATH = '/api/identity/me';
const STRANGER = 'https://stranger.invalid';

/** What the frontend sends. */
const NEEDS = { methods: ['PUT', 'PATCH', 'DELETE'], headers: ['authorization', 'content-type', 'x-user-id'] };

const LIST_IT = 'Add it to `origins` in settings.ts (FRONTEND_URL on the local stack).';
const PROXY = 'Turn CORS off in the Ingress or load balancer, and let OPTIONS through: the gateway alone answers it.';

function preflight(site: Site, origin: string): Promise<Reply> {
  const asks = { 'access-control-request-method': 'PATCH', 'access-control-request-headers': NEEDS.headers.join() };
  return visit(site, PATH, { method: 'OPTIONS', headers: { origin, ...asks }, anyCertificate: true });
}

function refusal({ headers }: Reply, origin: string): string | undefined {
  const allowed = headers['access-control-allow-origin'];
  if (allowed !== origin) return `has Access-Control-Allow-Origin: ${allowed ?? '(none)'}`;
  return headers['access-control-allow-credentials'] === 'true' ? undefined : 'does not allow credentials';
}

function preflightRefusal(reply: Reply, origin: string): string | undefined {
  if (reply.status >= 300) return `gets ${reply.status}`;
  const missing = Object.entries(NEEDS).flatMap(([kind, needed]) => {
    const allowed = String(reply.headers[`access-control-allow-${kind}`])
      .toLowerCase()
      .split(/\s*,\s*/);
    return needed.filter((name) => !allowed.includes(name.toLowerCase()));
  });
  return refusal(reply, origin) ?? (missing.length > 0 ? `does not allow ${missing.join(', ')}` : undefined);
}

async function checkOrigin(site: Site, origin: string, listed: string[] | undefined): Promise<Result> {
  if (origin === site.url.origin) return ok(`${origin} is the gateway's own origin.`);
  if (listed && !listed.includes(origin)) return finding(`${origin} is not a listed origin.`, LIST_IT);
  const asked = await preflight(site, origin);
  const before = preflightRefusal(asked, origin);
  if (before) {
    const unlisted = !listed && asked.status < 300 && !asked.headers['access-control-allow-origin'];
    return finding(`The preflight from ${origin} ${before}.`, unlisted ? LIST_IT : PROXY);
  }
  // A 401, which the frontend must be able to read in order to refresh.
  const after = refusal(await visit(site, PATH, { headers: { origin }, anyCertificate: true }), origin);
  return after ? finding(`An answer to ${origin} ${after}.`, PROXY) : ok(`${origin} may call, with credentials.`);
}

/** `listed` are the origins that identity knows, if an admin could ask it. */
export async function checkCors(site: Site, origins: string[], listed?: string[]): Promise<Result[]> {
  const results = await Promise.all(origins.map((origin) => checkOrigin(site, origin, listed)));
  if (origins.length === 0) results.push(skipped("No frontend's origin is known. Name one with --origin, or log in."));
  const open = (await preflight(site, STRANGER)).headers['access-control-allow-origin'];
  return [
    ...results,
    open === '*' || open === STRANGER ? finding('Any site may call.', PROXY) : ok('Other sites may not.'),
  ];
}
