import { networkInterfaces } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { checkAddress } from './address';
import { lookInside, type Credentials, type Inside } from './admin';
import { checkGatewayClock, checkInnerClocks } from './clock';
import { checkCookie } from './cookie';
import { checkCors } from './cors';
import { checkMail } from './mail';
import { resultsOf, type Result } from './report';
import { checkSiblings } from './siblings';
import { isLoopback, NoAnswer, visit, type Reply, type Site } from './site';
import { checkTls } from './tls';

const { ok, finding } = resultsOf('gateway');

const NEED_A_LOGIN = ['cookie', 'address', 'siblings', 'mail', 'clock'] as const;

export interface Examination {
  site: Site;
  /** Frontends, besides those that the deployment lists. */
  origins: string[];
  credentials?: Credentials;
  clientAddress?: string;
}

export async function examine(examination: Examination): Promise<Result[]> {
  const results: Result[] = [];
  try {
    for await (const result of checks(examination)) results.push(result);
  } catch (error) {
    if (!(error instanceof NoAnswer)) throw error;
    results.push(finding(`${error.message}.`, "Check the URL, its DNS record, the Ingress and the gateway's pods."));
  }
  return results;
}

async function* checks(examination: Examination): AsyncGenerator<Result> {
  const { site, credentials } = examination;
  const health = await visit(site, '/actuator/health', { anyCertificate: true });
  const gateway = checkGateway(health);
  yield gateway;
  yield checkTls(site.url, health);
  // Whatever answered is not ours, and gets no password.
  if (gateway.outcome === 'finding') return;
  yield checkGatewayClock(health);

  const trusted = health.certificate ? health.certificate.fault === undefined : isLoopback(site.url);
  const seen = credentials && trusted ? await lookInside(site, credentials) : undefined;
  if (seen && 'diagnostics' in seen) return yield* checksWithLogin(examination, seen);

  yield* await checkCors(site, examination.origins);
  if (seen) yield seen;
  const lack = `an admin's login${trusted ? ' (--email)' : ', and no password is sent without sound TLS'}`;
  for (const check of NEED_A_LOGIN) {
    yield resultsOf(check).skipped(`${check === 'clock' ? 'Comparing the inner clocks' : 'This'} needs ${lack}.`);
  }
}

async function* checksWithLogin({ site, clientAddress, ...given }: Examination, { login, reply, diagnostics }: Inside) {
  const origins = [...new Set([...diagnostics.origins, ...given.origins])];
  yield* checkInnerClocks(diagnostics, reply);
  yield* await checkCors(site, origins, diagnostics.origins);
  yield* checkCookie(site.url, login, origins);
  const localAddresses = Object.values(networkInterfaces()).flatMap((list = []) => list.map(({ address }) => address));
  yield checkAddress({ ...diagnostics, localAddresses, clientAddress });
  yield* await checkSiblings(site, diagnostics);
  yield* checkMail(site.url, diagnostics);
}

function checkGateway({ status, body, headers: { location } }: Reply): Result {
  if (status === 200 && isDeepStrictEqual(body, { status: 'UP' })) return ok('It is up.');
  if (location) return finding(`It redirects to ${location}.`, 'Examine that address, and give it to the frontend.');
  return finding(
    `/actuator/health gets ${status}, and not the gateway's answer.`,
    "Check that `ingress.host` is this name, that `ingress.className` is your controller's, and the gateway's pods.",
  );
}
