import { columns } from '../routes/report';
import { logsIn, type DemoAccount } from './accounts';
import { destinations } from './pages/home';
import type { Stack } from './stack';

export interface BannerParts {
  /** The admin's, from the data folder. */
  madeUpPassword: string;
  demo: DemoAccount[];
  notes: string[];
}

/** What a person needs to try the stack. It is one text, so that no log line lands inside it. */
export async function banner(stack: Stack, { madeUpPassword, demo, notes }: BannerParts): Promise<string> {
  const url = `http://localhost:${stack.gateway.listen.port}`;
  const admin = { email: stack.environment.ADMIN_EMAIL ?? '', password: madeUpPassword };
  const works = await logsIn(stack, admin);
  const tryThis = works
    ? `curl ${url}/api/identity/login -H 'Content-Type: application/json' -d '${JSON.stringify(admin)}'`
    : `curl ${url}/actuator/health`;
  const rows = [
    ...destinations({ gatewayUrl: url, inboxUrl: stack.inbox?.url }).map((to) => [to.name, to.url]),
    ...(works ? [['Admin', `${admin.email} / ${admin.password}`]] : []),
    ['Try', tryThis],
  ];
  const accounts = demo.map((one) => [one.role, `${one.email} / ${one.works ? one.password : '(password changed)'}`]);
  const indented = (table: string[][]) => columns(table).replace(/^/gm, '  ');
  return [
    '',
    `TechCup is up at ${url}`,
    indented(rows),
    ...(accounts.length > 0 ? ['', 'Demo accounts', indented(accounts)] : []),
    '',
    ...notes,
    'Saving the routes file applies it. Ctrl-C stops everything.',
    '',
  ].join('\n');
}
