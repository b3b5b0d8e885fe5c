import { findByEmail } from '../../core/accounts/account';
import { AUDIT_ACTIONS } from '../../core/audit/record';
import { searchAuditLog, type AuditItem } from '../../core/audit/search';
import { readAuditRange } from '../../features/administration/audit-filters';
import {
  address,
  Button,
  Field,
  Filters,
  page,
  Pagination,
  Select,
  Table,
  texts,
  Time,
  useTexts,
  type Visit,
} from '../kit';
import { AuditSentence } from '../components/activity';
import { ACTION_NAMES } from '../components/activity-texts';
import { sendAuditCsv } from './audit-csv';
import { SEPARATORS } from './csv';
import { Console, personPath, SECTION_NAMES, SECTIONS } from './frame';
import { filterIn, PAGE_SIZE, searching, textIn } from './input';

const TEXTS = texts({
  en: {
    lead: 'What people did and what was done to them, newest first. Nobody can edit it.',
    email: "A person's email",
    action: 'Event',
    any: 'All',
    from: 'From',
    to: 'To',
    filter: 'Filter',
    what: 'What happened',
    when: 'When',
    address: 'IP address',
    person: 'Person',
    open: 'View',
    empty: 'No events were found.',
    download: 'Download for Excel (CSV)',
    otherSeparator: 'All in one column? Download with semicolons',
  },
  es: {
    lead: 'Lo que hizo cada persona y lo que se hizo con su cuenta, desde lo más reciente. Nadie puede editarlo.',
    email: 'Correo de una persona',
    action: 'Evento',
    any: 'Todos',
    from: 'Desde',
    to: 'Hasta',
    filter: 'Filtrar',
    what: 'Qué pasó',
    when: 'Cuándo',
    address: 'Dirección IP',
    person: 'Persona',
    open: 'Ver',
    empty: 'No se encontraron eventos.',
    download: 'Descargar para Excel (CSV)',
    otherSeparator: '¿Todo en una columna? Descargar con comas',
  },
});

const EXPORT_PATH = `${SECTIONS.audit}.csv`;

/** Excel splits at semicolons where decimals have a comma, as in most countries that speak Spanish. */
const SEPARATORS_BY_LIKELIHOOD = { en: ['comma', 'semicolon'], es: ['semicolon', 'comma'] } as const;

/** An account's email stands for its whole history. Any other finds what was tried with it. */
async function readFilters({ context: { database, settings }, query }: Visit) {
  const [from, to, cursor, email] = ['from', 'to', 'cursor', 'email'].map((name) => textIn(query, name));
  const range = readAuditRange({ from, to, cursor }, settings.TZ);
  const account = email ? await findByEmail(database, email) : undefined;
  return {
    ...range,
    action: filterIn(query, 'action', AUDIT_ACTIONS),
    ...(account ? { userId: account.id } : { email }),
  };
}

/** A row leads to whoever was acted on, or else to whoever acted, but never to the person whom the page is `about`. */
export function AuditTable({ caption, rows, about }: { caption: string; rows: AuditItem[]; about?: number }) {
  const t = useTexts(TEXTS);
  const link = ({ targetId, actorId, facts, userEmail }: AuditItem) => {
    const other = [
      { id: targetId, email: facts?.email },
      { id: actorId, email: userEmail },
    ].find(({ id }) => id !== null && id !== about);
    return (
      other && (
        <a class="whole" href={personPath(other.id ?? '')} aria-label={`${t.open}: ${other.email ?? ''}`}>
          {t.open}
        </a>
      )
    );
  };
  return (
    <Table
      caption={caption}
      rows={rows}
      empty={t.empty}
      columns={[
        { title: t.what, cell: (row) => <AuditSentence row={row} /> },
        { title: t.when, cell: ({ timestamp }) => <Time at={timestamp} /> },
        { title: t.address, cell: ({ ipAddress }) => ipAddress },
        { title: t.person, cell: link },
      ]}
    />
  );
}

export const audit = page({
  path: SECTIONS.audit,
  access: ['ADMIN'],
  async show(visit) {
    const { context, query, language } = visit;
    const t = TEXTS[language];
    const title = SECTION_NAMES[language].audit;
    const { found, problems } = await searching(visit, async () =>
      searchAuditLog(context.database, { ...(await readFilters(visit)), limit: PAGE_SIZE }),
    );
    const [likely, other] = SEPARATORS_BY_LIKELIHOOD[language].map((separator) =>
      address(EXPORT_PATH, { ...query, cursor: '', separator }),
    );
    return (
      <Console title={title} lead={t.lead}>
        <Filters problems={problems}>
          <Field name="email" type="email" label={t.email} autocomplete="off" />
          <Select name="action" label={t.action} options={{ '': t.any, ...ACTION_NAMES[language] }} />
          <Field name="from" type="date" label={t.from} />
          <Field name="to" type="date" label={t.to} />
          <Button>{t.filter}</Button>
        </Filters>
        {found && (
          <div class="card">
            {found.items.length > 0 && (
              <p class="row">
                <a class="button quiet" href={likely}>
                  {t.download}
                </a>
                <a href={other}>{t.otherSeparator}</a>
              </p>
            )}
            <AuditTable caption={title} rows={found.items} />
            <Pagination next={found.next} />
          </div>
        )}
      </Console>
    );
  },
});

export const auditExport = page({
  path: EXPORT_PATH,
  access: ['ADMIN'],
  async show(visit) {
    const choices = SEPARATORS_BY_LIKELIHOOD[visit.language];
    const separator = SEPARATORS[filterIn(visit.query, 'separator', choices) ?? choices[0]];
    await sendAuditCsv(visit, await readFilters(visit), separator);
    return undefined;
  },
});
