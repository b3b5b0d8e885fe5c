import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** An empty folder for each test, outside the checkout. */
export function useFolder() {
  const folder = {
    path: '',
    write(name, contents) {
      const file = join(folder.path, name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, contents);
    },
  };
  beforeEach(() => {
    folder.path = realpathSync(mkdtempSync(join(tmpdir(), 'techcup (año 100%) ')));
  });
  afterEach(() => rmSync(folder.path, { recursive: true }));
  return folder;
}

/** A routes file whose entries start on line 4. */
export const routesSource = (...entries) => `import { defineRoutes, identity, route, service } from 'techcup-gateway';
const teams = service({ name: 'teams', port: 8083, docs: false });
export default defineRoutes([
${entries.map((entry) => `  ${entry},`).join('\n')}
]);
`;
