import { LOOPBACK } from '../../cli/local/ports';
import { HEADERS } from '../../common/headers';
import { httpClient } from '../measure/http-client';
import { figure, printTable } from '../measure/report';
import { interleave, median } from '../measure/rounds';
import { peakResidentMb } from '../measure/usage';
import { startDatabaseServer, type DatabaseServer } from '../system/database';
import { SETTINGS, startIdentity } from '../system/parts';
import { ADMIN_ID } from '../system/people';
import type { Run } from '../system/run';
import { addUniversity, DOMAIN } from '../system/university';

const SMALL = 10_000;
/** The two sizes take turns request by request, so that both meet the same noise. */
const REQUESTS_PER_ROUND = 2;

function pagesAt(size: number) {
  const late = Math.floor(0.9 * size);
  const day = new Date(Date.now() - 20 * 86_400_000).toISOString().slice(0, 10);
  return {
    'Front page': '',
    People: '/people',
    'People, a deep page': `/people?cursor=${late}`,
    'People, by role': '/people?role=REFEREE',
    'People, by role and status': '/people?role=PLAYER&status=INACTIVE',
    'People, by a role that nobody has': '/people?role=CAPTAIN',
    'Search: everyone (`university`)': '/people?q=university',
    'Search: 4% (`pena`)': '/people?q=pena',
    'Search: 4%, a deep page': `/people?q=pena&cursor=${late}`,
    'Search: 0.16% (`sofia pena`)': '/people?q=sofia+pena',
    'Search: 0.003% (`sofia pena rios`)': '/people?q=sofia+pena+rios',
    'Search: one whole email': `/people?q=student${late}@${DOMAIN}`,
    'Search: absent (`wolfgang`)': '/people?q=wolfgang',
    'Search: short (`a`)': '/people?q=a',
    'Search: short and absent (`zq`)': '/people?q=zq',
    'Search: `pena` among referees': '/people?q=pena&role=REFEREE',
    'Search: `a` among referees': '/people?q=a&role=REFEREE',
    'A person': `/people/${late}`,
    'A person in 5% of the log': `/people/${ADMIN_ID}`,
    'A confirmation': `/people/${late}/deactivate`,
    Invitations: '/invitations',
    'Audit log': '/audit',
    'Audit log, a deep page': `/audit?cursor=${size - late}`,
    'Audit log, by event and day': `/audit?action=LOGIN_FAILED&from=${day}&to=${day}`,
    'Audit log, by an absent event': '/audit?action=TOKEN_REUSE',
    'Audit log, by person': `/audit?email=student${late}@${DOMAIN}`,
    'Audit log, by a busy person and event': `/audit?email=${SETTINGS.ADMIN_EMAIL}&action=LOGIN`,
  };
}

/** The headers of an admin's browser, as the gateway passes them on. */
async function signIn(url: string): Promise<Record<string, string>> {
  const gateway = { [HEADERS.internalSecret]: SETTINGS.INTERNAL_SECRET };
  const cookiesOf = ({ headers }: Response) => headers.getSetCookie().map((line) => line.replace(/;.*/, ''));
  const page = await fetch(`${url}/login`, { headers: gateway });
  const [, _csrf = ''] = /name="_csrf" value="([^"]*)"/.exec(await page.text()) ?? [];
  const { ADMIN_EMAIL: email, ADMIN_DEFAULT_PASSWORD: password } = SETTINGS;
  const signedIn = await fetch(`${url}/login`, {
    method: 'POST',
    headers: { ...gateway, cookie: cookiesOf(page).join('; ') },
    body: new URLSearchParams({ _form: 'password', _csrf, email, password }),
    redirect: 'manual',
  });
  return { ...gateway, cookie: [page, signedIn].flatMap(cookiesOf).join('; ') };
}

async function prepare(run: Run, server: DatabaseServer, size: number) {
  const databaseUrl = await server.create();
  const identity = await startIdentity(run, databaseUrl);
  await addUniversity(databaseUrl, size);
  const url = `http://${LOOPBACK}:${identity.port}/identity`;
  const browser = run.keep(httpClient(`${url}/admin`, await signIn(url)));
  const pages = pagesAt(size);
  const timer = (name: keyof typeof pages) => async () => {
    const start = performance.now();
    await browser.send({ path: pages[name] });
    return performance.now() - start;
  };
  return { identity, browser, timer };
}

/** How long one admin waits for each of the console's pages, with a small and a large database. */
export async function consolePages(run: Run): Promise<void> {
  const server = await startDatabaseServer(run);
  const size = Math.max(SMALL, run.users);
  const small = await prepare(run, server, SMALL);
  const large = await prepare(run, server, size);

  const rows: Record<string, Record<string, string>> = {};
  for (const name of Object.keys(pagesAt(SMALL)) as (keyof ReturnType<typeof pagesAt>)[]) {
    const contenders = { small: small.timer(name), large: large.timer(name) };
    await interleave(1, contenders);
    const times = await interleave(REQUESTS_PER_ROUND * run.rounds, contenders);
    rows[name] = {
      [`ms at ${figure(SMALL)}`]: figure(median(times.small)),
      [`ms at ${figure(size)}`]: figure(median(times.large)),
      'times slower': (median(times.large) / median(times.small)).toFixed(2),
    };
  }
  printTable('Page', rows);

  const start = performance.now();
  const { body } = await large.browser.send({ path: '/audit.csv' });
  const seconds = figure((performance.now() - start) / 1000);
  const exported = `${figure(body.split('\r\n').length - 2)} rows, ${figure(Buffer.byteLength(body) / 1e6)} MB`;
  const peak = figure(peakResidentMb([large.identity.process]));
  console.log(`\nThe export (${exported}) took ${seconds} s. Identity's memory never passed ${peak} MB.`);
}
