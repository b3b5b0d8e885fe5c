import type { Context } from '../context';
import { addDays, localTime, startOfDay } from './days';

export interface DayOfSignIns {
  day: string;
  successes: number;
  failures: number;
}

/** The last days in the zone of TZ, today last. A trigger on the audit log keeps the counts. */
export async function signInsByDay({ database, now, settings }: Context, length: number): Promise<DayOfSignIns[]> {
  const today = localTime(now(), settings.TZ).slice(0, 10);
  const days = Array.from({ length }, (_, index) => addDays(today, index + 1 - length));
  const edges = [...days, addDays(today, 1)].map((day) => startOfDay(day, settings.TZ));
  const sums = await database.select<{ bucket: number; successes: string; failures: string }>(
    `SELECT width_bucket(quarter, $edges::timestamptz[]) - 1 AS bucket, sum(successes) AS successes, sum(failures) AS failures
     FROM sign_in_counts WHERE quarter >= $start GROUP BY 1`,
    { edges, start: edges[0] },
  );
  return days.map((day, index) => {
    const sum = sums.find(({ bucket }) => bucket === index);
    return { day, successes: Number(sum?.successes ?? 0), failures: Number(sum?.failures ?? 0) };
  });
}
