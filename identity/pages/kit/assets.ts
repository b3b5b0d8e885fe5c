import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { RequestHandler } from 'express';

const FOLDER = join(__dirname, '..', 'assets');

export const ASSETS_PATH = '/identity/assets';

/** A file that is opened as a page may run what it holds itself, and nothing else. */
function contentPolicy(text: string): string {
  const inline = [...text.matchAll(/<(script|style)[^>]*>(.*?)<\/\1>/gs)].map(
    ([, tag = '', code = '']) => `${tag}-src 'sha256-${createHash('sha256').update(code).digest('base64')}'`,
  );
  return ["default-src 'none'", "connect-src 'self'", "frame-ancestors 'none'", "base-uri 'none'", ...inline].join(
    '; ',
  );
}

/** The files of assets/, with all of its stylesheets joined as pages.css. */
export function loadAssets() {
  const read = (name: string) => readFileSync(join(FOLDER, name), 'utf8');
  const names = readdirSync(FOLDER).sort();
  const sheets = names.filter((name) => name.endsWith('.css'));
  const files = new Map(names.filter((name) => !sheets.includes(name)).map((name) => [name, read(name)]));
  files.set('pages.css', sheets.map(read).join('\n'));
  const version = createHash('sha256')
    .update([...files.values()].join())
    .digest('hex')
    .slice(0, 12);

  const serve: RequestHandler<{ name: string }> = ({ params: { name }, query }, response, next) => {
    const text = files.get(name);
    if (text === undefined) {
      next();
      return;
    }
    if (name.endsWith('.html')) response.setHeader('content-security-policy', contentPolicy(text));
    // During a rollout a page may ask a replica of the other release, whose answer must not be kept.
    response.setHeader('cache-control', query.v === version ? 'public, max-age=31536000, immutable' : 'no-cache');
    response.type(extname(name)).send(text);
  };
  return { serve, assetUrl: (name: string) => `${ASSETS_PATH}/${name}?v=${version}` };
}
