import { PROBLEMS, Refusal, type Text } from '../../platform/refusal';
import type { Fields, Visit } from '../kit';

export const PAGE_SIZE = 25;

const ID = /^\d{1,15}$/;

export const STATUSES = ['ACTIVE', 'INACTIVE'] as const;

const refusal = (name: string, problem: Text) => new Refusal('validation_failed', { fields: { [name]: problem } });

export function idIn({ params: { id = '' } }: Visit): string {
  if (!ID.test(id)) throw new Refusal('not_found');
  // Rules compare ids as text.
  return String(Number(id));
}

/** The id of the previous page's last row. */
export function cursorIn({ query }: Visit): string | undefined {
  const cursor = textIn(query, 'cursor');
  if (cursor && !ID.test(cursor)) throw refusal('cursor', PROBLEMS.invalid);
  return cursor;
}

/** Nothing, where the field was left empty. */
export function textIn(fields: Fields, name: string): string | undefined {
  const text = fields[name]?.trim() ?? '';
  if (text.length > 255) throw refusal(name, PROBLEMS.longText);
  return text === '' ? undefined : text;
}

export function choiceIn<Choice extends string>(fields: Fields, name: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((one) => one === fields[name]);
  if (!choice) throw refusal(name, fields[name] ? PROBLEMS.invalid : PROBLEMS.required);
  return choice;
}

export const filterIn = <Choice extends string>(query: Fields, name: string, choices: readonly Choice[]) =>
  query[name] ? choiceIn(query, name, choices) : undefined;

/** Runs a search. A filter that is refused gets its message beside it, and a cursor, which has no field, an error page. */
export async function searching<Found>(
  { response, language }: Visit,
  search: () => Promise<Found>,
): Promise<{ found?: Found; problems?: Fields }> {
  try {
    return { found: await search() };
  } catch (error) {
    const problems = error instanceof Refusal ? error.bodyIn(language).fields : undefined;
    if (!problems || 'cursor' in problems) throw error;
    response.status(400);
    return { problems };
  }
}

/** From up to one row more than a page holds. */
export function pageOf<Row extends { id: string | number }>(rows: Row[]) {
  return { rows: rows.slice(0, PAGE_SIZE), next: rows.length > PAGE_SIZE ? String(rows[PAGE_SIZE - 1]?.id) : null };
}
