import { pipeline } from 'node:stream/promises';
import { localTime } from '../../core/audit/days';
import { searchAuditLog, type AuditItem, type AuditQuery } from '../../core/audit/search';
import { texts, type Visit } from '../kit';
import { auditSentence } from '../components/activity';
import { BYTE_ORDER_MARK, csvLine } from './csv';

const BATCH = 500;

const TEXTS = texts({
  en: {
    file: 'techcup-audit',
    time: 'Time',
    titles: ['Event', 'What happened', 'By', 'By (id)', 'About', 'About (id)', 'IP address', 'Details', 'Number'],
  },
  es: {
    file: 'techcup-auditoria',
    time: 'Fecha y hora',
    titles: ['Evento', 'Qué pasó', 'Por', 'Por (id)', 'Sobre', 'Sobre (id)', 'Dirección IP', 'Detalles', 'Número'],
  },
});

/** Holds one batch at a time, and no connection between batches. A failure cuts the download, so none looks whole. */
export async function sendAuditCsv(
  { context: { database, settings, now }, language, request, response }: Visit,
  filters: Omit<AuditQuery, 'limit'>,
  separator: string,
): Promise<void> {
  const t = TEXTS[language];
  const read = (cursor?: string) => searchAuditLog(database, { ...filters, cursor, limit: BATCH });
  const cellsOf = (row: AuditItem) => [
    row.timestamp && localTime(Date.parse(row.timestamp), settings.TZ),
    row.action,
    auditSentence(row, { language }),
    row.userEmail,
    row.actorId,
    row.facts?.email,
    row.targetId,
    row.ipAddress,
    row.details,
    row.id,
  ];

  let batch = await read();
  async function* lines(): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + csvLine([`${t.time} (${settings.TZ})`, ...t.titles], separator);
    while (request.method !== 'HEAD') {
      yield batch.items.map((row) => csvLine(cellsOf(row), separator)).join('');
      if (batch.next === null) return;
      batch = await read(batch.next);
    }
  }
  await pipeline(lines(), response.attachment(`${t.file}-${localTime(now(), settings.TZ).slice(0, 10)}.csv`));
}
