import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { transformSync, type TransformFailure } from 'esbuild';
import type { Mistake } from '../../charts/routing/findings';

/** What esbuild, like Node, puts for a byte that is not UTF-8, with no word of it. */
const REPLACEMENT = '\uFFFD';

/** Why a source file would be misread, and on which line. A stray byte in a comment harms nothing. */
export function encodingMistake(file: string): (Mistake & { line: number }) | undefined {
  // An import with attributes is listed under a name that no file has.
  const bytes = readFileSync(file.replace(/ with \{.*\}$/, ''));
  const fix = 'Save it as UTF-8.';
  if (bytes.subarray(0, 8).includes(0))
    return { line: 1, problem: 'The file seems to be saved as UTF-16 or UTF-32.', fix };
  const line = isUtf8(bytes) ? undefined : garbledLineOfCode(bytes.toString(), file);
  // Which code page it is cannot be known.
  const problem = 'The file is not UTF-8: this line has a character in another encoding, such as Windows-1252.';
  return line === undefined ? undefined : { line, problem, fix };
}

/** Writes its line's number after each replacement, and sees which of them outlast the comments. */
function garbledLineOfCode(source: string, file: string): number | undefined {
  const lines = source.split(/\r\n?|\n/);
  const numbered = lines.map((text, at) => text.replaceAll(REPLACEMENT, `${REPLACEMENT}${at + 1}_`)).join('\n');
  const loader = file.endsWith('.json') ? 'json' : file.endsWith('x') ? 'tsx' : 'ts';
  try {
    const { code } = transformSync(numbered, {
      loader,
      charset: 'utf8',
      minifyWhitespace: true,
      legalComments: 'none',
    });
    const [, line] = /\uFFFD(\d+)_/.exec(code) ?? [];
    return line === undefined ? undefined : Number(line);
  } catch (error) {
    const line = (error as TransformFailure).errors[0]?.location?.line ?? 0;
    return lines[line - 1]?.includes(REPLACEMENT) ? line : undefined;
  }
}
