// Rewrites what follows from package.json's version, openapi.yaml, the error catalogue and the settings' schemas.
// With --check, it only compares.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import openapiTS, { astToString } from 'openapi-typescript';
import { format, resolveConfig } from 'prettier';

const built = (path) => createRequire(import.meta.url)(`../dist/${path}.js`);
const { loadDocument, endpointsOf } = built('identity/http/document');

const HEADER = '// Made from identity/openapi.yaml by `npm run generate`.\n';
const endpoints = endpointsOf(loadDocument());
const isPublic = ({ endpoint }) => endpoint['x-access'] === 'anyone';

/** Only what handlers read: the inputs, and whether there is a caller. */
async function apiTypes() {
  const document = JSON.parse(JSON.stringify(loadDocument()));
  for (const { endpoint } of endpointsOf(document)) endpoint.responses = {};
  document.components.responses = {};
  const withoutComments = { removeComments: true };
  const text = astToString(await openapiTS(document), { formatOptions: withoutComments });
  const guarded = endpoints.filter((entry) => !isPublic(entry)).map(({ endpoint }) => `'${endpoint.operationId}'`);
  const needed = text.slice(text.indexOf('export interface components')).replace(/^.*(: never|\$defs.*);\n/gm, '');
  return `${HEADER}${needed}\nexport type NeedsBearer = ${guarded.join(' | ')};`;
}

function publicEndpoints() {
  const entries = endpoints.filter(isPublic).map(({ method, path }) => ({
    method: method.toUpperCase(),
    path: path.replace('/api/identity', ''),
  }));
  const comment = '/** The endpoints of identity that need no bearer, below `/api/identity`. */';
  return `${HEADER}\n${comment}\nexport const PUBLIC_ENDPOINTS = ${JSON.stringify(entries)} as const;`;
}

/** Replaces the first table after each heading. */
function withTables(file, tables) {
  return Object.entries(tables).reduce(
    (text, [heading, [head, ...rows]]) => {
      const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`);
      const table = new RegExp(`(^## ${heading}\\n[^]*?)(^\\|.*\\n)+`, 'm');
      if (!table.test(text)) throw new Error(`${file} has no table under "${heading}"`);
      return text.replace(table, (_, before) => before + lines.join(''));
    },
    readFileSync(file, 'utf8'),
  );
}

const errorTable = () => [
  ['Status', 'Code', 'Text in English'],
  ...Object.entries(built('common/errors').ERRORS)
    .sort(([, a], [, b]) => a.status - b.status)
    .map(([code, { status, en }]) => [status, `\`${code}\``, en]),
];

const settingsTable = (program) => [
  ['Setting', 'Default', 'Meaning'],
  ...Object.entries(built(`${program}/settings`).settingsSchema.shape)
    .filter(([, setting]) => setting.description)
    .map(([name, setting]) => {
      const { success, data } = setting.safeParse(undefined);
      const fallback = String(data ?? '') ? `\`${data}\`` : 'none';
      return [`\`${name}\``, success ? fallback : 'required', setting.description];
    }),
];

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

const outputs = {
  // The image has no package.json to read it from.
  'common/version.ts': `// Made from package.json by \`npm run generate\`.\nexport const VERSION = '${version}';`,
  'identity/openapi.yaml': readFileSync('identity/openapi.yaml', 'utf8').replace(/(?<=^ {2}version: ).*/m, version),
  'identity/http/api.d.ts': await apiTypes(),
  'common/public-endpoints.ts': publicEndpoints(),
  'docs/api.md': withTables('docs/api.md', { Errors: errorTable() }),
  'docs/settings.md': withTables('docs/settings.md', {
    identity: settingsTable('identity'),
    'ext-authz': settingsTable('ext-authz'),
  }),
};

for (const [filepath, draft] of Object.entries(outputs)) {
  const text = await format(draft, { ...(await resolveConfig(filepath)), filepath });
  if (existsSync(filepath) && readFileSync(filepath, 'utf8') === text) continue;
  if (!process.argv.includes('--check')) writeFileSync(filepath, text);
  else {
    console.error(`${filepath} is out of date: run npm run generate`);
    process.exitCode = 1;
  }
}
