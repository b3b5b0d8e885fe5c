import { Console } from 'node:console';
import { statSync } from 'node:fs';
import { createRequire, SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { compileFunction } from 'node:vm';
import { buildSync, type BuildFailure, type Message } from 'esbuild';
import { FindingsError, type Finding } from '../../charts/routing/findings';
import { formatPlace, placesInStack, type Place } from '../../charts/routing/place';
import { UsageError } from '../../common/settings';
import { encodingMistake } from './encoding';
import { runningPackage } from './running-package';

export interface LoadedModule {
  exports: Record<string, unknown>;
  /** The file and those that it imports, packages aside. */
  files: string[];
  /** Turns a place in the code that ran into the place in its source. */
  locate: (place: Place) => Place;
}

export interface LoadOptions {
  /** Places are given relative to this folder. Default: absolute. */
  cwd?: string;
  /** The file beside which the packages that it imports are installed. Default: itself. */
  packagesOf?: string;
}

/**
 * Runs a user's TypeScript file afresh, without checking its types. `techcup-gateway` is the package that is running,
 * whether or not it is installed there.
 */
export function loadModule(file: string, { cwd, packagesOf = file }: LoadOptions = {}): LoadedModule {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no file ${file}.`);
  const absolute = (path: string) => resolve(dirname(file), path);
  const shown = (path: string) => (cwd === undefined ? absolute(path) : relative(cwd, absolute(path)));
  const refuseMisread = (paths: string[]) => {
    const findings = [...new Set(paths)].flatMap((path) => {
      const found = encodingMistake(absolute(path));
      return found
        ? { route: null, place: `${shown(path)}:${found.line}`, problem: found.problem, fix: found.fix }
        : [];
    });
    if (findings.length > 0) throw new FindingsError(findings);
  };
  const bundled = bundle(file);
  if ('errors' in bundled) {
    refuseMisread(bundled.errors.flatMap(({ location }) => location?.file ?? []));
    throw new FindingsError(bundled.errors.map((message) => unreadable(message, shown)));
  }
  const { code, map, inputs } = bundled;
  refuseMisread(inputs);

  const filename = `${file}.bundle`;
  const locate = (place: Place): Place => {
    const entry = map.findEntry(place.line - 1, place.column - 1);
    if (place.file !== filename || !('originalSource' in entry)) return place;
    const source = shown(decodeURIComponent(entry.originalSource));
    return { file: source, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  };

  const module = { exports: {} };
  const scope = {
    module,
    exports: module.exports,
    require: (name: string): unknown => (name === 'techcup-gateway' ? runningPackage : createRequire(packagesOf)(name)),
    __filename: file,
    __dirname: dirname(file),
    // Standard output belongs to the command: JSON, or Secrets on their way to kubectl.
    console: new Console(process.stderr),
  };
  try {
    Reflect.apply(compileFunction(code, Object.keys(scope), { filename }), undefined, Object.values(scope));
  } catch (thrown) {
    const error = types.isNativeError(thrown) ? thrown : new Error(String(thrown));
    const frame = placesInStack(error.stack).find((place) => place.file === filename);
    throw new FindingsError([crash(error, frame ? formatPlace(locate(frame)) : shown(file))]);
  }
  return { exports: module.exports, files: inputs.map(absolute), locate };
}

function bundle(file: string): { code: string; map: SourceMap; inputs: string[] } | { errors: Message[] } {
  try {
    const { outputFiles, metafile } = buildSync({
      entryPoints: [file],
      absWorkingDir: dirname(file),
      outfile: 'bundle.js',
      bundle: true,
      packages: 'external',
      platform: 'node',
      target: 'node20.19',
      // The project's own could map `techcup-gateway` to a second copy.
      tsconfigRaw: {},
      define: {
        'import.meta.url': JSON.stringify(pathToFileURL(file)),
        'import.meta.dirname': '__dirname',
        'import.meta.filename': '__filename',
      },
      // With `public: false, …, public: true` the last would win in silence.
      logOverride: { 'duplicate-object-key': 'error' },
      sourcemap: 'external',
      // To quote a file that ends in half a UTF-8 character, esbuild takes all the memory there is.
      sourcesContent: false,
      metafile: true,
      write: false,
      logLevel: 'silent',
    });
    const output = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
    const map = new SourceMap(JSON.parse(output('.map')) as SourceMapPayload);
    return { code: output('.js'), map, inputs: Object.keys(metafile.inputs) };
  } catch (error) {
    const { errors, message = '' } = error as Partial<BuildFailure>;
    if (message.includes('is needed by esbuild')) throw missingProgram();
    if (!errors) throw error;
    return { errors };
  }
}

// `--omit=optional` leaves it out too. Its install script then fetches it, unless the user's npm runs no such scripts.
function missingProgram(): UsageError {
  const script = require.resolve('esbuild/install.js');
  return new UsageError(`esbuild, which reads routes.ts and settings.ts, lacks its program: run \`node "${script}"\`.`);
}

function unreadable({ text, location }: Message, shown: (path: string) => string): Finding {
  return {
    route: null,
    place: location && formatPlace({ file: shown(location.file), line: location.line, column: location.column + 1 }),
    problem: `${text}.`,
    fix: 'Correct the code there: the file cannot be read until then.',
  };
}

function crash({ message }: Error, place: string): Finding {
  // Without the bundler's name for an import, and without Node's list of requiring files.
  const [problem = ''] = message.replace(/\(0 ?, import_\w+\.(\w+)\)/, '$1').split('\n');
  return { route: null, place, problem: `${problem}.`, fix: 'Correct the code there: it threw this when it ran.' };
}
