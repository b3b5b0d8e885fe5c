import { dirname } from 'node:path';
import express, { type Express } from 'express';
import { loadDocument } from './document';

const ASSETS = '/api/identity/swagger-ui';
const DOCUMENT = '/api/identity/v3/api-docs';
const PACKAGE_FILES = [
  'swagger-ui.css',
  'swagger-ui-bundle.js',
  'swagger-ui-standalone-preset.js',
  'favicon-32x32.png',
];

/** The page shows documents that the siblings wrote, next to a person's token: it may talk to our origin alone. */
const POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

// A sibling's document names the address at which the sibling sees itself, which a browser cannot reach. "Try it out"
// is therefore sent to the gateway, whatever the document says.
const START_SCRIPT = `SwaggerUIBundle({
  ...document.getElementById('swagger-ui').dataset,
  dom_id: '#swagger-ui',
  presets: [SwaggerUIBundle.presets.apis, SwaggerUIStandalonePreset],
  layout: document.getElementById('swagger-ui').dataset.configUrl ? 'StandaloneLayout' : 'BaseLayout',
  validatorUrl: null,
  persistAuthorization: true,
  queryConfigEnabled: false,
  requestInterceptor(request) {
    const { pathname, search } = new URL(request.url, location.href);
    request.url = location.origin + pathname + search;
    return request;
  },
});
`;

const page = ({ title, source }: { title: string; source: string }) => `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <link rel="icon" href="${ASSETS}/favicon-32x32.png">
    <link rel="stylesheet" href="${ASSETS}/swagger-ui.css">
  </head>
  <body style="margin: 0">
    <div id="swagger-ui" ${source}></div>
    <script src="${ASSETS}/swagger-ui-bundle.js"></script>
    <script src="${ASSETS}/swagger-ui-standalone-preset.js"></script>
    <script src="${ASSETS}/start.js"></script>
  </body>
</html>
`;

const PAGES = {
  '/swagger-ui.html': page({ title: 'TechCup API', source: 'data-config-url="/v3/api-docs/swagger-config"' }),
  '/api/identity/swagger-ui.html': page({ title: 'TechCup identity API', source: `data-url="${DOCUMENT}"` }),
};

export function routeSwagger(app: Express): void {
  const document = JSON.stringify(loadDocument());
  app.get(DOCUMENT, (_, response) => response.type('json').send(document));
  for (const [path, html] of Object.entries(PAGES)) {
    app.get(path, (_, response) => response.setHeader('content-security-policy', POLICY).send(html));
  }
  app.get(`${ASSETS}/start.js`, (_, response) => response.type('js').send(START_SCRIPT));

  // Only these: the package's own index.html loads a demo from the internet. Importing it would load all of its code.
  const files = express.static(dirname(require.resolve('swagger-ui-dist/package.json')), { maxAge: '1h' });
  app.use(ASSETS, (request, response, next) =>
    PACKAGE_FILES.includes(request.path.slice(1)) ? files(request, response, next) : next(),
  );
}
