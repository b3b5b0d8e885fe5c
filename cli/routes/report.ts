/** What a `routes` command has to say. */
export interface Report {
  /** Printed with --json. */
  data: unknown;
  /** Printed without it. */
  text?: string;
  /** For standard error. */
  note?: string;
  /** For standard error, with a non-zero exit. */
  failure?: string;
}

export function columns(rows: readonly (readonly string[])[]): string {
  const widths = (rows[0] ?? []).map((_, at) => Math.max(...rows.map((row) => row[at]?.length ?? 0)));
  const line = (row: readonly string[]) => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
