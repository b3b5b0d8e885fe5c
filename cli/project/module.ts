import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';
import * as gateway from '../../charts/index';

export function loadModule(file: string): { exports: Record<string, unknown>; files: string[] } {
  const folder = dirname(resolve(file));
  const { outputFiles, metafile } = buildSync({
    entryPoints: [resolve(file)],
    absWorkingDir: folder,
    bundle: true,
    packages: 'external',
    platform: 'node',
    tsconfigRaw: {},
    metafile: true,
    write: false,
    logLevel: 'silent',
  });
  const module = { exports: {} };
  const require = (name: string): unknown =>
    name === 'techcup-gateway' ? gateway : createRequire(resolve(file))(name);
  const run = compileFunction(outputFiles[0]?.text ?? '', ['module', 'exports', 'require']);
  Reflect.apply(run, undefined, [module, module.exports, require]);
  return { exports: module.exports, files: Object.keys(metafile.inputs).map((input) => resolve(folder, input)) };
}
