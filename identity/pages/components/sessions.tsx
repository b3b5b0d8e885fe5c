import type { ComponentChildren } from 'preact';
import { listSessions, type ListedSession } from '../../core/sessions/list';
import { Badge, Card, Pagination, Table, texts, Time, useTexts, useView, type Visit } from '../kit';
import { deviceName } from './device';
import { methodName } from './methods';

const PAGE_SIZE = 10;

const TEXTS = texts({
  en: {
    title: 'Sessions',
    device: 'Device',
    unknown: 'Unknown device',
    current: 'This one',
    method: 'Signed in by',
    since: 'Since',
    lastUsed: 'Last used',
    address: 'IP address',
    action: 'Action',
    empty: 'There is no open session.',
  },
  es: {
    title: 'Sesiones',
    device: 'Dispositivo',
    unknown: 'Dispositivo desconocido',
    current: 'Actual',
    method: 'Entró con',
    since: 'Desde',
    lastUsed: 'Último uso',
    address: 'Dirección IP',
    action: 'Acción',
    empty: 'No hay sesiones abiertas.',
  },
});

/** The page of a person's sessions that the query's `sessions` asks for. */
export async function readSessions({ context, query }: Visit, userId: string) {
  const offset = /^\d{1,9}$/.test(query.sessions ?? '') ? Number(query.sessions) : 0;
  const found = await listSessions(context, userId, { limit: PAGE_SIZE + 1, offset });
  return { sessions: found.slice(0, PAGE_SIZE), next: found.length > PAGE_SIZE ? String(offset + PAGE_SIZE) : null };
}

interface Props extends Awaited<ReturnType<typeof readSessions>> {
  /** A last column, such as a button that ends the session. */
  action?: (session: ListedSession, device: string) => ComponentChildren;
  /** Under the list. */
  children?: ComponentChildren;
}

export function SessionsCard({ sessions, next, action, children }: Props) {
  const t = useTexts(TEXTS);
  const { caller, language } = useView();
  const card = { id: 'sessions', title: t.title };
  const deviceOf = ({ userAgent }: ListedSession) => deviceName(userAgent) || t.unknown;
  const device = (session: ListedSession) => (
    <>
      {deviceOf(session)} {session.id === caller?.claims.sid && <Badge tone="good">{t.current}</Badge>}
    </>
  );
  return (
    <Card {...card}>
      <Table
        caption={t.title}
        rows={sessions}
        empty={t.empty}
        columns={[
          { title: t.device, cell: device },
          { title: t.method, cell: ({ method }) => (method ? methodName(method, language) : '—') },
          { title: t.since, cell: ({ createdAt }) => <Time at={createdAt} /> },
          { title: t.lastUsed, cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
          { title: t.address, cell: ({ ipAddress }) => ipAddress ?? '—' },
          ...(action ? [{ title: t.action, cell: (row: ListedSession) => action(row, deviceOf(row)) }] : []),
        ]}
      />
      <Pagination next={next} parameter="sessions" card={card} />
      {children}
    </Card>
  );
}
