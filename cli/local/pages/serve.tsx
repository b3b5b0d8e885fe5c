import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ComponentChildren } from 'preact';
import { render } from 'preact-render-to-string';
import { serve } from '../../../common/server';
import { LOOPBACK } from '../ports';

export interface Reply {
  body: string;
  /** Default: HTML. */
  type?: string;
  /** Further directives of the content policy. */
  policy: string;
}

/** What is served at a path, if anything. */
export type Pages = (path: string) => Reply | undefined;

/** Another site can point its own name at 127.0.0.1, and would then read the links in the mails. */
const OWN_HOST = /^(localhost|127\.0\.0\.1)(:\d+)?$/i;

/** Serves the local stack's own pages, to this machine alone. None of them may run a script or load anything. */
export async function servePages(pages: Pages): Promise<{ port: number; stop(): Promise<void> }> {
  const server = await serve(
    ({ method, url = '', headers }, response) => {
      const refuse = (status: number, text: string) =>
        void response.writeHead(status, { 'content-type': 'text/plain' }).end(`${text}\n`);
      if (!OWN_HOST.test(headers.host ?? '')) return refuse(403, 'Open this page as localhost.');
      const reply = method === 'GET' || method === 'HEAD' ? pages(url.split('?')[0] ?? '') : undefined;
      if (!reply) return refuse(404, 'There is no such page. Mails last only as long as the stack runs.');
      response.writeHead(200, {
        'content-type': `${reply.type ?? 'text/html'}; charset=utf-8`,
        'content-security-policy': `default-src 'none'; style-src 'unsafe-inline'; form-action 'none'; frame-ancestors 'self'; ${reply.policy}`,
        'cache-control': 'no-store',
        'referrer-policy': 'no-referrer',
        'x-content-type-options': 'nosniff',
      });
      response.end(reply.body);
    },
    { host: LOOPBACK, port: 0 },
  );
  return { port: server.port, stop: () => server.close() };
}

export function page(title: string, content: ComponentChildren): Reply {
  const html = render(
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title} · TechCup</title>
        <style dangerouslySetInnerHTML={{ __html: readFileSync(join(__dirname, 'style.css'), 'utf8') }} />
      </head>
      <body>
        <header>
          <strong>TechCup</strong> local stack
        </header>
        <main>
          <h1>{title}</h1>
          {content}
        </main>
      </body>
    </html>,
  );
  return { body: `<!doctype html>${html}`, policy: "frame-src 'self'" };
}
