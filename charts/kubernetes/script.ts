import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The command that runs one of this folder's scripts, which travels inside the manifest. */
export function script(name: string, ...parameters: number[]): string[] {
  const text = readFileSync(join(__dirname, `${name}.sh`), 'utf8').replaceAll('\r\n', '\n');
  return ['bash', '-c', text, name, ...parameters.map(String)];
}
