import { AFTER_DUMP, BEFORE_DUMP } from '../../charts/kubernetes/restore-sql';
import { script } from '../../charts/kubernetes/script';
import { UsageError } from '../../common/settings';

// An archive is what `pg_dump --format=custom` writes.

/** Runs one of PostgreSQL's programs, or bash, where the PG* variables lead to identity's database. */
export type Shell = (command: [string, ...string[]], input?: string | Buffer) => Promise<Buffer>;

export const isArchive = (backup: Buffer): boolean => backup.subarray(0, 5).toString() === 'PGDMP';

/** Reads all of it, since its table of contents comes first and survives a cut. Tells when it was made. */
export async function checkArchive(shell: Shell, archive: Buffer): Promise<string> {
  await shell(['pg_restore', '--file=/dev/null'], archive).catch((error: unknown) => {
    throw new UsageError(`The dump cannot be read. ${(error as Error).message}`);
  });
  // The rest is read too, or kubectl would still be sending it when pg_restore ends.
  const contents = String(await shell(['bash', '-c', 'pg_restore --list && cat >/dev/null'], archive));
  if (!contents.includes('TABLE public identity_migrations ')) throw new UsageError("This dump is not identity's.");
  return /Archive created at (.+)/.exec(contents)?.[1] ?? 'an unknown time';
}

/** With the script of the restore job. */
export async function restoreArchive(shell: Shell, archive: Buffer): Promise<void> {
  await shell(['env', 'DUMP=-', ...script('restore'), BEFORE_DUMP, AFTER_DUMP], archive);
}
