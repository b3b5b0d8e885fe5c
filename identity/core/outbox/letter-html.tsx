import { renderToString } from 'preact-render-to-string';

const GREEN = '#0b5d3b';

/** Styles are inline, since mail programs drop style sheets. */
export function letterHtml(
  letter: Record<'language' | 'subject' | 'body' | 'button' | 'note' | 'url', string>,
): string {
  const { language, subject, body, button, note, url } = letter;
  const html = (
    <html lang={language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{subject}</title>
      </head>
      <body style="margin:0;padding:16px;background:#f3f5f1;color:#17211b;font:16px/1.5 system-ui,Arial,sans-serif">
        <div
          role="main"
          style={`max-width:480px;margin:0 auto;padding:24px;background:#fff;border-top:6px solid ${GREEN}`}
        >
          <p style={`margin:0;color:${GREEN};font-weight:700`}>TechCup</p>
          <h1 style="margin:8px 0 16px;font-size:22px;line-height:1.25">{subject}</h1>
          <p>{body}</p>
          <p style="margin:24px 0">
            <a
              href={url}
              style={`display:inline-block;padding:12px 20px;border-radius:8px;background:${GREEN};color:#fff;font-weight:700;text-decoration:none`}
            >
              {button}
            </a>
          </p>
          <p style="margin:0;color:#4d5a52;font-size:14px">{note}</p>
        </div>
      </body>
    </html>
  );
  return `<!doctype html>${renderToString(html)}`;
}
