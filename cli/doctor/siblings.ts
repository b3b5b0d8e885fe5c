import { z } from 'zod';
import type { Diagnostics } from './admin';
import { resultsOf, type Result } from './report';
import { visit, type Site } from './site';

const { ok, finding } = resultsOf('siblings');

const services = z.object({ urls: z.array(z.object({ name: z.string(), url: z.string() })) });

const whereIs = (name: string) =>
  `Check that it runs, that \`siblings.${name}\` in settings.ts leads to it, and that no NetworkPolicy is in the way.`;

/** The gateway's way to each service, by its API document, and identity's own way to the two that it calls. */
export async function checkSiblings(site: Site, { siblings }: Diagnostics): Promise<Result[]> {
  const listed = services.safeParse((await visit(site, '/v3/api-docs/swagger-config')).body).data?.urls;
  if (!listed) return [finding("The gateway's list of services does not arrive.", 'Let the Ingress pass every path.')];
  const throughGateway = listed.map(async ({ name, url }) => {
    const { status } = await visit(site, url);
    if (status < 502) return ok(`The gateway reaches ${name}.`);
    return finding(`The gateway cannot reach ${name}: ${url} gets ${status}.`, whereIs(name));
  });
  const fromIdentity = siblings.map(({ name, problem }) => {
    if (problem === null) return ok(`Identity reaches ${name}.`);
    return finding(
      `Identity cannot use ${name}: ${problem}`,
      `${whereIs(name)} After a 401 or 403, give it INTERNAL_SECRET.`,
    );
  });
  return [...(await Promise.all(throughGateway)), ...fromIdentity];
}
