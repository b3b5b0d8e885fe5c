import type { ComponentChildren } from 'preact';
import type { Language } from '../../../common/errors';
import { address } from './page';
import { texts, useTexts, useView } from './view';

const TEXTS = texts({
  en: { pages: 'Pages', first: 'Back to the first page', next: 'Next page' },
  es: { pages: 'Páginas', first: 'Volver a la primera página', next: 'Página siguiente' },
});

interface Parent {
  children?: ComponentChildren;
}

export function Card({ title, id, children }: Parent & { title: string; id?: string }) {
  return (
    <section class="card" id={id}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Badge({ tone = 'plain', children }: Parent & { tone?: 'plain' | 'good' | 'warn' | 'bad' }) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** `links` maps each path to its name. The longest that the page's path starts with is the current one. */
export function Tabs({ label, links }: { label: string; links: Record<string, string> }) {
  const { path } = useView();
  const [current] = Object.keys(links)
    .filter((href) => path.startsWith(href))
    .sort((a, b) => b.length - a.length);
  return (
    <nav class="tabs" aria-label={label}>
      {Object.entries(links).map(([href, name]) => (
        <a href={href} aria-current={href === current ? 'page' : undefined}>
          {name}
        </a>
      ))}
    </nav>
  );
}

interface TableProps<Row> {
  /** For a screen reader. */
  caption: string;
  rows: readonly Row[];
  columns: { title: string; cell: (row: Row) => ComponentChildren }[];
  /** Stands in for a table with no rows. */
  empty: string;
}

/** On a phone each row is a block, headed by its first cell. */
export function Table<Row>({ caption, rows, columns, empty }: TableProps<Row>) {
  if (rows.length === 0) return <p class="empty">{empty}</p>;
  return (
    <table>
      <caption class="unseen">{caption}</caption>
      <thead>
        <tr>
          {columns.map(({ title }) => (
            <th scope="col">{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            {columns.map(({ title, cell }) => (
              <td data-title={title}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface PaginationProps {
  next?: string | null;
  /** The query's parameter that holds the page. The rest of the query is kept. */
  parameter?: string;
  /** The list's card, where a page has several. */
  card?: { id: string; title: string };
}

export function Pagination({ next, parameter = 'cursor', card }: PaginationProps) {
  const t = useTexts(TEXTS);
  const { path, query } = useView();
  if (!next && !query[parameter]) return null;
  const link = (cursor: string, name: string) => (
    <a class="button quiet" href={address(path, { ...query, [parameter]: cursor }) + (card ? `#${card.id}` : '')}>
      {name}
    </a>
  );
  return (
    <nav class="pagination" aria-label={card ? `${t.pages}: ${card.title}` : t.pages}>
      {query[parameter] && link('', t.first)}
      {next && link(next, t.next)}
    </nav>
  );
}

// Making a format costs about as much as rendering a page.
const formats = new Map<string, Intl.DateTimeFormat>();

function timeFormat(language: Language, timeZone: string): Intl.DateTimeFormat {
  const key = `${language} ${timeZone}`;
  const locale = language === 'en' ? 'en-GB' : language;
  const format =
    formats.get(key) ?? new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle: 'short', timeZone });
  formats.set(key, format);
  return format;
}

/** In the zone of the setting TZ. */
export function Time({ at }: { at: Date | string | null }) {
  const { language, context } = useView();
  if (at === null) return <>—</>;
  const date = new Date(at);
  return <time dateTime={date.toISOString()}>{timeFormat(language, context.settings.TZ).format(date)}</time>;
}
