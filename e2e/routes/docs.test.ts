import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as everything from 'techcup-gateway';
import ts from 'typescript';
import { ROUTE_OPTIONS } from '../../charts/routing/schema';
import { loadModule, loadRoutes, loadSettings } from '../../cli/project/load';
import { useFolder } from '../../cli/project/testing/folder';
import { explainRequest } from '../../cli/routes/explain';

const ROOT = join(__dirname, '../..');
const PAGE = readFileSync(join(ROOT, 'docs/routes.md'), 'utf8');
const PAGE_EXAMPLES = Array.from(PAGE.matchAll(/^```ts\n(.*?)^```/gms), ([, source]) => source);
const DOCUMENTED = /^ \* @example\n((?: \*.*\n)+?) \*\/\nexport \w+ (\w+)/gm;
/** By the name of the export. */
const COMMENT_EXAMPLES = Object.fromEntries(
  ['routing/route.ts', 'routing/upstream.ts', 'deployment/settings.ts', 'kubernetes/chart.ts']
    .flatMap((file) => [...readFileSync(join(ROOT, 'charts', file), 'utf8').matchAll(DOCUMENTED)])
    .map(([, lines, name]) => [name, lines.replace(/^ \* ?/gm, '')]),
);
const EXAMPLES = [...PAGE_EXAMPLES, ...Object.values(COMMENT_EXAMPLES)];
const ROUTE_FILES = EXAMPLES.filter((source) => source.includes('export default defineRoutes'));
const folder = useFolder();

/** For each source, what the compiler says with the project's own options. */
function typeErrors(sources) {
  const { options } = ts.parseJsonConfigFileContent(
    JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'))),
    ts.sys,
    ROOT,
  );
  const files = new Map(sources.map((source, at) => [join(ROOT, `charts/example-${at}.ts`), source]));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => files.get(file) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()].map((file) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(file))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  );
}

test('the examples of the page and the doc comments compile, and a mistake in one would not', () => {
  const [mistaken, ...examples] = typeErrors([EXAMPLES[0].replace('public: true', 'pubic: true'), ...EXAMPLES]);
  expect(examples).toEqual(EXAMPLES.map(() => []));
  expect(mistaken).toEqual([expect.stringContaining("'pubic' does not exist")]);
}, 180_000);

test.each(ROUTE_FILES)('example %# passes the check', (source) => {
  folder.write('routes.ts', source);
  expect(loadRoutes({ cwd: folder.path }).table.routes.at(-1).builtIn).toBe(false);
});

test('every export has an example in its doc comment', () => {
  expect(Object.keys(COMMENT_EXAMPLES).sort()).toEqual(Object.keys(everything).sort());
});

test('the example of defineSettings passes the check', () => {
  folder.write('settings.ts', COMMENT_EXAMPLES.defineSettings);
  expect(loadSettings({ cwd: folder.path }).ingress.tlsSecret).toBe('techcup-tls');
});

test('the example of TechcupChart writes manifests with its sidecar', () => {
  folder.write('app.ts', COMMENT_EXAMPLES.TechcupChart);
  const environment = jest.replaceProperty(process, 'env', { ...process.env, CDK8S_OUTDIR: folder.path });
  try {
    loadModule(join(folder.path, 'app.ts'), { packagesOf: __filename });
  } finally {
    environment.restore();
  }
  expect(readFileSync(join(folder.path, 'front-door.k8s.yaml'), 'utf8')).toContain('name: sql-proxy');
});

test('explain prints what the page shows', () => {
  folder.write('routes.ts', ROUTE_FILES[0]);
  const [, method, path, shown] = /^\$ techcup routes explain (\S+) '(.*?)'\n(.*?)\n```/ms.exec(PAGE);
  expect(explainRequest({ cwd: folder.path, method, path }).text).toBe(shown);
});

test('the page lists every option and every function that the package exports', () => {
  folder.write('all.ts', "export * from 'techcup-gateway';");
  const exported = Object.keys(loadModule(join(folder.path, 'all.ts')).exports);
  expect(exported).toContain('route');
  expect([...Object.keys(ROUTE_OPTIONS), ...exported].filter((name) => !PAGE.includes(`\`${name}\``))).toEqual([]);
});
