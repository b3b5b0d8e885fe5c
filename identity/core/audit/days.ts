const DAY_MS = 86_400_000;

// Making a format costs as much as using it fifty times.
const formats = new Map<string, Intl.DateTimeFormat>();

function offsetMs(at: number, timeZone: string): number {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(at)) ?? [];
  return (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * 60_000;
}

/** What the zone's clocks show, as YYYY-MM-DD HH:MM:SS. */
export const localTime = (at: number, zone: string): string =>
  new Date(at + offsetMs(at, zone)).toISOString().slice(0, 19).replace('T', ' ');

/** Days are written as YYYY-MM-DD. */
export const addDays = (day: string, days: number): string =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().replace(/T.*/, '');

/** A change of clocks may skip a day's midnight, or repeat it. */
export function startOfDay(day: string, zone: string): Date {
  const midnight = Date.parse(day);
  const candidates = [-DAY_MS, DAY_MS].map((shift) => midnight - offsetMs(midnight + shift, zone));
  return new Date(Math.min(...candidates.filter((at) => at + offsetMs(at, zone) >= midnight)));
}
