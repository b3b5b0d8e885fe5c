import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { dump } from 'js-yaml';

export const GOLDEN = join(__dirname, '../golden');

/** Compares with a YAML file under charts/golden/. As with a snapshot, jest's `-u` writes the file. */
export function expectGolden(name, value) {
  const file = join(GOLDEN, `${name}.yaml`);
  const text = dump(value, { lineWidth: -1, quotingType: "'", noRefs: true });
  if (expect.getState().snapshotState._updateSnapshot === 'all') {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  if (!existsSync(file)) throw new Error(`There is no ${file}. Write it with: npm test -- charts/features -u`);
  expect(text).toBe(readFileSync(file, 'utf8').replaceAll('\r\n', '\n'));
}
