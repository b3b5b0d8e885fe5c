// Node's own reader and the dotenv package skip a line that they cannot read, and cut a secret at its first `#`.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { FindingsError, type Finding, type Mistake } from '../../charts/routing/findings';
import type { Environment } from '../../common/settings';

/** Adds the settings of the folder's .env, if it has one. The real environment wins. */
export function withDotenv(environment: Environment, cwd: string): Environment {
  const file = join(cwd, '.env');
  // A folder of that name is someone's Python environment.
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? true) return environment;
  const given = Object.entries(environment).filter(([, value]) => value !== undefined);
  return { ...parseDotenv(readFileSync(file)), ...Object.fromEntries(given) };
}

const BLANK = String.raw`[^\S\n]*`;
const QUOTED = String.raw`"(?:\\[^]|[^"\\])*"|'[^']*'`;
const ASSIGNMENT = String.raw`(?:export[^\S\n]+)?(?<name>[A-Za-z_][\w.-]*)${BLANK}=`;

/** A quoted value may span lines. Every line matches one of the forms, the last of which is a mistake. */
const STATEMENT = new RegExp(
  `${BLANK}(?:#[^\\n]*|${ASSIGNMENT}(?:${BLANK}(?<quoted>${QUOTED})${BLANK}(?:#[^\\n]*)?|(?<bare>[^\\n]*))|(?<other>[^\\n]*))\\n`,
  'gy',
);

/** No message shows a value: most are secrets. */
export function parseDotenv(bytes: Buffer): Record<string, string> {
  const settings = new Map<string, string>();
  const findings: Finding[] = [];
  let line = 1;
  for (const statement of `${decode(bytes)}\n`.replace(/\r+\n?/g, '\n').matchAll(STATEMENT)) {
    const { name, quoted, bare = '', other } = statement.groups ?? {};
    const written = quoted ?? bare.replace(/\s#.*/s, '').trim();
    const mistake = other ? NOT_A_SETTING : name && mistakeIn({ name, written, quoted: quoted !== undefined });
    if (mistake) findings.push(at(line, mistake));
    else if (name) settings.set(name, quoted === undefined ? written : unquote(quoted));
    line += statement[0].split('\n').length - 1;
  }
  if (findings.length > 0) throw new FindingsError(findings);
  return Object.fromEntries(settings);
}

const at = (line: number, mistake: Mistake): Finding => ({ route: null, place: `.env:${line}`, ...mistake });

const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

const NOT_A_SETTING = {
  problem: 'The line is not a setting.',
  fix: 'Write NAME=value, with plain letters, digits and _ in the name, or start the line with # for a comment.',
};

function mistakeIn({ name, written, quoted }: { name: string; written: string; quoted: boolean }): Mistake | undefined {
  const has = (what: string, fix: string) => ({ problem: `The value of ${name} has ${what}.`, fix });
  // Which code page it came from cannot be known.
  if (written.includes('\uFFFD')) return has('a character that is not UTF-8', SAVE_AS_UTF8);
  if (!quoted && /^["']/.test(written))
    return has('a quote that is not closed, or text after it', 'Put one pair of quotes around the whole value.');
  if (!quoted && /^[“”‘’„«`]/.test(written)) return has('curly quotes or backticks', 'Use straight quotes, or none.');
  if (!quoted && /[\p{Cc}\p{Cf}]/u.test(written))
    return has('an invisible character', 'Type the value again, or put it in quotes if that belongs to it.');
  if (!written.startsWith("'") && /\$[{(]/.test(written))
    return has(
      'a ${…} or $(…), which is not expanded',
      'Write the value out, or use single quotes to keep it as text.',
    );
  return undefined;
}

function unquote(quoted: string): string {
  const text = quoted.slice(1, -1);
  if (quoted.startsWith("'")) return text;
  return text.replace(/\\([n"\\])/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped));
}

function decode(bytes: Buffer): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  const line = text.split('\n').findIndex((part) => part.includes('\0')) + 1;
  if (line === 0) return text;
  const problem = 'The file is UTF-32, or mixes encodings, as it does after PowerShell’s >>.';
  throw new FindingsError([at(line, { problem, fix: SAVE_AS_UTF8 })]);
}

// Without a byte-order mark, UTF-16 shows by the zero beside the first character, which is ASCII.
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}
