import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extension, type Message } from './proto';

/** The namespace of our scripts' dynamic metadata, which no client can set. */
export const MARK = 'techcup';

/** Runs a script of this folder, with the constants defined above its text. */
export function luaFilter(script: { name: string; file: string; constants: Record<string, string | number> }): Message {
  const preamble = Object.entries(script.constants).map(
    ([name, value]) => `local ${name} = ${JSON.stringify(value)}\n`,
  );
  const text = readFileSync(join(__dirname, script.file), 'utf8');
  return extension(script.name, 'filters.http.lua.v3.Lua', {
    default_source_code: { inline_string: `${preamble.join('')}\n${text}` },
    // Otherwise a changed header makes Envoy match the route again.
    clear_route_cache: false,
  });
}
