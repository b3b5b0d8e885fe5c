import { appendFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';

const entrySchema = z.object({
  level: z.string().optional(),
  service: z.string().optional(),
  msg: z.string().optional(),
  err: z.object({ message: z.string() }).optional(),
});

/** What a person at the terminal should see of a log line: a warning or an error, in words. */
export function forTerminal(line: string): string | undefined {
  let entry: z.infer<typeof entrySchema>;
  try {
    entry = entrySchema.parse(JSON.parse(line));
  } catch {
    return line;
  }
  const { level = '', service = 'gateway', msg = '', err } = entry;
  if (!['warn', 'error', 'fatal'].includes(level)) return undefined;
  return `${service} ${level}: ${msg}${err ? ` (${err.message})` : ''}`;
}

/** Keeps the lines in a file, which starts empty, so that they do not scroll the banner away. */
export function logToFile(file: string): (line: string) => void {
  writeFileSync(file, '', { mode: 0o600 });
  return (line) => {
    appendFileSync(file, `${line}\n`);
    const shown = forTerminal(line);
    if (shown) console.log(shown);
  };
}
