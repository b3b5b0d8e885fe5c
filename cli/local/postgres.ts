import {
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { UsageError } from '../../common/settings';
import { startChild, type Child, type ChildOptions } from './child';
import { freePort, isPortFree, LOOPBACK } from './ports';
import { postgresBinaries, type PostgresBinaries } from './postgres-binaries';

export interface PostgresOptions {
  /** The cluster's folder. It is made on first use. */
  directory: string;
  password: string;
  /** Default: a free one. */
  port?: number;
  /** Lines of postgresql.conf. */
  settings?: Record<string, string | number>;
}

export interface Postgres {
  url: string;
  port: number;
  process: Child;
  stop(): Promise<void>;
}

const USER = 'techcup';

/** Starts a real PostgreSQL on loopback. */
export async function startPostgres(options: PostgresOptions): Promise<Postgres> {
  const binaries = postgresBinaries();
  const directory = resolve(options.directory);
  const port = options.port ?? (await freePort());
  let server: Child | undefined;
  const stop = async () => {
    await server?.stop();
    binaries.release();
  };
  try {
    if (!existsSync(directory)) await initialise(directory, options.password, binaries);
    const settings = { listen_addresses: LOOPBACK, port, unix_socket_directories: '', ...options.settings };
    const args = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
    let accepting = false;
    const onLine = (line: string) => (accepting ||= line.includes('ready to accept'));
    server = startChild({ ...program('postgres', { binaries, directory, args }), onLine, stopSignal: 'SIGINT' });
    await server.waitUntil(() => accepting);
  } catch (error) {
    await stop();
    throw error;
  }
  return { url: urlOf(port, options.password), port, process: server, stop };
}

/** The URL of the server that already runs on this folder, if one does. */
export async function runningPostgresUrl({ directory, password }: PostgresOptions): Promise<string | undefined> {
  const lockFile = join(directory, 'postmaster.pid');
  const port = existsSync(lockFile) ? Number(readFileSync(lockFile, 'utf8').split('\n')[3]) : undefined;
  return port && !(await isPortFree(port)) ? urlOf(port, password) : undefined;
}

const urlOf = (port: number, password: string) =>
  `postgres://${USER}:${encodeURIComponent(password)}@${LOOPBACK}:${port}/postgres`;

// Works in a draft folder, so that an interrupted first start leaves nothing that looks like a database.
async function initialise(directory: string, password: string, binaries: PostgresBinaries): Promise<void> {
  const draft = `${directory}.new`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true, mode: 0o700 });
  const scratch = mkdtempSync(join(tmpdir(), 'techcup-initdb-'));
  const passwordFile = join(scratch, 'password');
  try {
    writeFileSync(passwordFile, password);
    const { user } = binaries;
    if (user) for (const path of [draft, scratch, passwordFile]) chownSync(path, user.uid, user.gid);
    const args = ['-U', USER, '--pwfile', passwordFile, '--auth=scram-sha-256', '--encoding=UTF8', '--locale=C'];
    const initdb = startChild(program('initdb', { binaries, directory: draft, args }));
    if ((await initdb.exited) !== 0) throw new UsageError(`PostgreSQL could not be set up:\n${initdb.tail()}`);
  } finally {
    rmSync(scratch, { recursive: true });
  }
  renameSync(draft, directory);
}

function program(name: string, run: { binaries: PostgresBinaries; directory: string; args: string[] }): ChildOptions {
  const { bin, user } = run.binaries;
  // The child enters its folder while it is still root. Through /proc it then needs no right to the folders above.
  const args = ['-D', user && process.platform === 'linux' ? '/proc/self/cwd' : run.directory, ...run.args];
  return { name, command: join(bin, name), args, cwd: run.directory, env: { LC_ALL: 'C' }, ...user };
}
