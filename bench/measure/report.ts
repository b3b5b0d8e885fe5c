import { median, ratios, spread } from './rounds';

/** One contender's round. */
export interface Sample {
  perSecond: number;
  p50Ms: number;
  p99Ms: number;
  /** For each request, in the processes under test. */
  cpuUs: number;
  memoryMb: number;
}

export const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const withSpread = (values: readonly number[], format = figure): string =>
  `${format(median(values))} ±${Math.round(100 * spread(values))}%`;

export const ratio = (values: readonly number[], baseline: readonly number[]): string =>
  withSpread(ratios(values, baseline), (value) => value.toFixed(2));

export const rates = (samples: readonly Sample[]): number[] => samples.map(({ perSecond }) => perSecond);

/** The usual columns, with the rate as a ratio to the baseline's. */
export function columns(samples: readonly Sample[], baseline: readonly Sample[]): Record<string, string> {
  const typical = (field: keyof Sample) => figure(median(samples.map((sample) => sample[field])));
  return {
    'per second': withSpread(rates(samples)),
    ratio: samples === baseline ? '1' : ratio(rates(samples), rates(baseline)),
    'p50 ms': typical('p50Ms'),
    'p99 ms': typical('p99Ms'),
    'CPU µs': typical('cpuUs'),
    MB: figure(Math.max(...samples.map(({ memoryMb }) => memoryMb))),
  };
}

/** As Markdown, so that it can go into the manual as it is. */
export function printTable(title: string, rows: Record<string, Record<string, string>>): void {
  const headings = [...new Set(Object.values(rows).flatMap(Object.keys))];
  const body = Object.entries(rows).map(([name, row]) => [name, ...headings.map((heading) => row[heading] ?? '')]);
  const head = [title, ...headings];
  const widths = head.map((_, column) => Math.max(3, ...[head, ...body].map((cells) => cells[column]?.length ?? 0)));
  const line = (cells: string[]) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`;
  console.log(['', ...[head, widths.map((width) => '-'.repeat(width)), ...body].map(line)].join('\n'));
}
