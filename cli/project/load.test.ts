import { join } from 'node:path';
import { loadModule, loadRoutes } from './load';
import { routesSource, useFolder } from './testing/folder';

const folder = useFolder();
const load = (file) => loadRoutes({ cwd: folder.path, file });
const GOOD = "route({ id: 'a', path: '/a', to: teams })";

test('routes.ts is found in charts/ or in the folder itself, and read afresh each time', () => {
  folder.write('routes.ts', routesSource(GOOD));
  expect(load().table.routes.at(-1).id).toBe('a');
  folder.write('charts/routes.ts', routesSource(GOOD.replace("'a'", "'b'")));
  expect(load().table.routes.at(-1).id).toBe('b');
  folder.write('charts/routes.ts', routesSource(GOOD.replace("'a'", "'c'")));
  expect(load().table.routes.at(-1).id).toBe('c');
});

test('a folder without routes is told how to get them', () => {
  expect(() => load()).toThrow('Run `techcup init`');
  expect(() => load('other.ts')).toThrow('There is no file');
});

test('a file saved on Windows, in an ES module project, loads', () => {
  folder.write('package.json', '{ "type": "module" }');
  folder.write('routes.ts', `\uFEFF${routesSource(GOOD).replaceAll('\n', '\r\n')}`);
  expect(load().table.routes.at(-1).id).toBe('a');
});

test('a file may use the chart, which is loaded only then', () => {
  folder.write('app.ts', "import * as all from 'techcup-gateway'; export default all.TechcupChart.name;");
  expect(loadModule(join(folder.path, 'app.ts')).exports.default).toBe('TechcupChart');
});

test('imported files are listed for watching, and a finding points into them', () => {
  const more = (timeout) => `import { identity, route } from 'techcup-gateway';
interface Unused { erased: true }

export const more = [route({ id: 'b', path: '/b', to: identity, timeout: '${timeout}' })];`;
  folder.write('charts/routes.ts', `${routesSource(GOOD, '...more')}import { more } from './más 100%/rutas';`);
  folder.write('charts/más 100%/rutas.ts', more('5s'));
  const files = ['charts/más 100%/rutas.ts', 'charts/routes.ts'].map((name) => join(folder.path, name));
  expect(load().files.sort()).toEqual(files);

  folder.write('charts/más 100%/rutas.ts', more('soon'));
  expect(() => load()).toThrow("charts/más 100%/rutas.ts:4:22, route b\n  timeout cannot be 'soon'.");
});

describe('a file in Windows-1252', () => {
  const legacy = (text) => Buffer.from(text, 'latin1');
  const refusal = (place) => `${place}\n  The file is not UTF-8`;

  test.each([
    ['a path', GOOD.replace('/a', '/files/año.pdf')],
    ['a template', GOOD.replace("'/a'", '`/año`')],
    ['a name', GOOD.replace('teams', 'compañía')],
  ])('is refused at the line where %s is garbled', (_name, entry) => {
    folder.write('routes.ts', legacy(`// Rutas del año\r\n${routesSource(entry)}`));
    expect(() => load()).toThrow(refusal('routes.ts:5'));
  });

  test.each([
    ['paths.ts', "export default '/año';", ''],
    ['paths.json', '"/año"', ''],
    ['paths.json', '"/año"', " with { type: 'json' }"],
  ])('is refused when it is the imported %s', (name, text, attributes) => {
    folder.write(
      'routes.ts',
      `${routesSource(GOOD.replace("'/a'", 'path'))}import path from './${name}'${attributes};`,
    );
    folder.write(name, legacy(text));
    expect(() => load()).toThrow(refusal(`${name}:1`));
  });

  test('is refused when the routes read it themselves', () => {
    const read = `require('node:fs').readFileSync(__dirname + '/path.txt', 'utf8')`;
    folder.write('routes.ts', routesSource(GOOD.replace("'/a'", read)));
    folder.write('path.txt', legacy('/año'));
    expect(() => load()).toThrow('save as UTF-8');
  });

  test('loads when only its comments are garbled', () => {
    folder.write('routes.ts', legacy(routesSource(`/* año */ ${GOOD.replace('to:', '// señal\nto:')}`)));
    expect(load().table.routes.at(-1).id).toBe('a');
  });
});

test.each([
  ['a syntax error', routesSource(GOOD, "route({ id: 'b' path: '/b' })"), /routes\.ts:5:19\n {2}Expected "}"/],
  ['an unknown name', routesSource(GOOD.replace('teams', 'taems')), /routes\.ts:4:\d+\n {2}taems is not defined/],
  ['a repeated option', routesSource(GOOD.replace('to:', 'public: false, public: true, to:')), /Duplicate key/],
  ['a missing file', "import './gone';", /routes\.ts:1:8\n {2}Could not resolve/],
  ['a missing package', "import 'not-installed';", /routes\.ts:1:\d+\n {2}Cannot find module 'not-installed'/],
  ['a misspelt import', "import { rout } from 'techcup-gateway'; rout();", /\n {2}rout is not a function/],
  ['a thrown text', "throw 'no';", /routes\.ts\n {2}no\./],
  ['no default export', 'export const routes = [];', /export default defineRoutes/],
  ['UTF-16', Buffer.from(`\uFEFF${routesSource(GOOD)}`, 'utf16le'), /Save it as UTF-8/],
])('%s gets a message, not a stack', (_name, source, message) => {
  folder.write('routes.ts', source);
  expect(() => load()).toThrow(
    expect.objectContaining({ name: 'UsageError', message: expect.stringMatching(message) }),
  );
});
