import { addDays, startOfDay } from '../../core/audit/days';
import { isAuditCursor } from '../../core/audit/search';
import { checkFields, type Text } from '../../platform/refusal';

const DAY_OR_TIME = /^(\d{4}-\d\d-\d\d)([T\s]([01]\d|2[0-3]):\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d))?$/i;

const NOT_A_TIME: Text = {
  en: 'Must be a date such as 2026-03-31, or a time such as 2026-03-31T18:30:00-05:00.',
  es: 'Debe ser una fecha como 2026-03-31, o una fecha y hora como 2026-03-31T18:30:00-05:00.',
};

const NOT_A_CURSOR: Text = {
  en: 'Must be the value of "next" from the previous page, such as 1234.',
  es: 'Debe ser el valor de "next" de la página anterior, como 1234.',
};

function timeProblem(text?: string): Text | undefined {
  if (text === undefined) return undefined;
  const day = DAY_OR_TIME.exec(text)?.[1];
  // Date takes 30 February for a day in March.
  return day && !Number.isNaN(Date.parse(text)) && addDays(day, 0) === day ? undefined : NOT_A_TIME;
}

const isDay = (text: string) => !text.includes(':');

/** Both ends are included. A plain date stands for that whole day in the zone. */
export function readAuditRange({ from, to, cursor }: Partial<Record<'from' | 'to' | 'cursor', string>>, zone: string) {
  checkFields({
    from: timeProblem(from),
    to: timeProblem(to),
    cursor: cursor === undefined || isAuditCursor(cursor) ? undefined : NOT_A_CURSOR,
  });
  const start = (text: string) => (isDay(text) ? startOfDay(text, zone) : new Date(text));
  const end = (text: string) => new Date(isDay(text) ? startOfDay(addDays(text, 1), zone).getTime() - 1 : text);
  return { from: from ? start(from) : undefined, to: to ? end(to) : undefined, cursor };
}
