import { isAuditCursor, searchAuditLog } from '../../core/audit/search';
import type { Caller } from '../../core/sessions/authenticate';
import { Card, Pagination, Table, texts, Time, useTexts, type Visit } from '../kit';
import { AuditSentence } from '../components/activity';

const PAGE_SIZE = 10;

const TEXTS = texts({
  en: { title: 'Recent activity', what: 'What happened', when: 'When', address: 'IP address', empty: 'Nothing yet.' },
  es: {
    title: 'Actividad reciente',
    what: 'Qué pasó',
    when: 'Cuándo',
    address: 'Dirección IP',
    empty: 'Nada todavía.',
  },
});

export function readActivity({ context, caller, query }: Visit<Caller>) {
  const cursor = isAuditCursor(query.cursor ?? '') ? query.cursor : undefined;
  return searchAuditLog(context.database, { userId: caller.account.id, limit: PAGE_SIZE, cursor });
}

export function ActivityCard({ items, next, email }: Awaited<ReturnType<typeof readActivity>> & { email: string }) {
  const t = useTexts(TEXTS);
  const card = { id: 'activity', title: t.title };
  return (
    <Card {...card}>
      <Table
        caption={t.title}
        rows={items}
        empty={t.empty}
        columns={[
          { title: t.what, cell: (row) => <AuditSentence row={row} /> },
          { title: t.when, cell: ({ timestamp }) => <Time at={timestamp} /> },
          // Where an admin was when they acted on this account is not its owner's business.
          {
            title: t.address,
            cell: (row) => (row.userEmail?.toLowerCase() === email.toLowerCase() ? row.ipAddress : null),
          },
        ]}
      />
      <Pagination next={next} card={card} />
    </Card>
  );
}
