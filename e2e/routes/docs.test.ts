import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROUTE_OPTIONS } from '../../charts/routing/schema';
import { loadModule, loadRoutes } from '../../cli/project/load';
import { useFolder } from '../../cli/project/testing/folder';
import { explainRequest } from '../../cli/routes/explain';

const ROOT = join(__dirname, '../..');
const PAGE = readFileSync(join(ROOT, 'docs/routes.md'), 'utf8');
const PAGE_EXAMPLES = Array.from(PAGE.matchAll(/^```ts\n(.*?)^```/gms), ([, source]) => source);
const IMPORTS = "import { defineRoutes, identity, route, service } from 'techcup-gateway';";
const COMMENT_EXAMPLES = ['route.ts', 'upstream.ts'].flatMap((name) =>
  Array.from(
    readFileSync(join(ROOT, 'charts/routing', name), 'utf8').matchAll(/@example\n(.*?)^ \*\//gms),
    ([, lines]) => `${IMPORTS}\n${lines.replace(/^ \*/gm, '')}`,
  ),
);
const EXAMPLES = [...PAGE_EXAMPLES, ...COMMENT_EXAMPLES];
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
