import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import { compileRoutes } from '../../charts/routing/compile';
import { FindingsError } from '../../charts/routing/findings';
import type { RouteTable } from '../../charts/routing/table';
import { UsageError, type Environment } from '../../common/settings';
import { findProjectFile } from './files';
import { routesFile, type RoutesSource } from './load';
import { loadModule } from './module';

type Request = RoutesSource & { ref: string; environment: Environment };

/** The routes as they were at a git ref, with the files that they imported then. Undefined if there were none. */
export function loadRoutesAt(request: Request): RouteTable | undefined {
  const { cwd, file, ref, environment } = request;
  const present = routesFile(request);
  const folder = file === undefined ? cwd : dirname(present);
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'techcup-diff-')));
  const before = process.cwd();
  try {
    const then = checkOut({ folder, ref, scratch, environment });
    const past = then && (file === undefined ? findProjectFile(then, 'routes.ts') : join(then, basename(present)));
    if (!then || !past || !existsSync(past)) return undefined;
    // The old routes may read a data file by a relative path, and must get that commit's.
    const cwdThen = join(then, relative(folder, cwd));
    process.chdir(existsSync(cwdThen) ? cwdThen : then);
    const { exports, locate } = loadModule(past, { cwd: then, packagesOf: present });
    return compileRoutes(exports.default, { locate, allowUnreachable: true });
  } catch (error) {
    if (!(error instanceof FindingsError)) throw error;
    throw new UsageError(`The routes at ${ref} cannot be read, so compare with another commit. ${error.message}`);
  } finally {
    process.chdir(before);
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Copies a commit into `scratch` and returns where `folder` lies in it, or undefined before the first commit. */
function checkOut(request: { folder: string; ref: string; scratch: string; environment: Environment }) {
  const { folder, ref, scratch, environment } = request;
  // An index of our own leaves the person's staged changes alone.
  const env = { ...environment, GIT_INDEX_FILE: join(scratch, 'index'), GIT_LFS_SKIP_SMUDGE: '1' };
  const attempt = (args: string[], cwd = folder) => spawnSync('git', args, { cwd, env, encoding: 'utf8' });
  function git(args: string[], cwd?: string): string {
    const { error, status, stdout, stderr } = attempt(args, cwd);
    if (error) throw new UsageError(`Comparing routes needs git, which did not start: ${error.message}`);
    if (status !== 0) throw new UsageError(`Comparing routes needs a git repository at ${folder}. ${stderr.trim()}`);
    return stdout.trimEnd();
  }

  const [root, prefix = ''] = git(['rev-parse', '--show-toplevel', '--show-prefix']).split('\n');
  const commit = attempt(['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]).stdout.trim();
  if (!commit && ref === 'HEAD') return undefined;
  if (!commit) throw new UsageError(`git knows no commit '${ref}'. Check its spelling, or fetch it first.`);
  git(['read-tree', commit], root);
  git(['checkout-index', '--all', `--prefix=${join(scratch, 'tree')}/`], root);
  return join(scratch, 'tree', prefix);
}
