import { statSync } from 'node:fs';
import { join } from 'node:path';
import { useFolder } from '../project/testing/folder';
import { localSecrets } from './data-folder';

const folder = useFolder();

test('a folder without a DATA_KEY gets one, once, and keeps its other secrets', () => {
  const old = { JWT_SECRET: 'a', INTERNAL_SECRET: 'b', ADMIN_DEFAULT_PASSWORD: 'c', POSTGRES_PASSWORD: 'd' };
  folder.write('.techcup/secrets.json', JSON.stringify(old));
  const workspace = { cwd: folder.path, environment: {} };
  const secrets = localSecrets(workspace);
  expect(secrets).toEqual({ ...old, DATA_KEY: expect.stringMatching(/^[\da-f]{64}$/) });
  expect(localSecrets(workspace)).toEqual(secrets);
  expect(statSync(join(folder.path, '.techcup/secrets.json')).mode & 0o777).toBe(0o600);
});
