import type { Terminal } from './terminal';

/** A database of identity's, wherever it runs. */
export interface Store {
  /** For people. */
  where: string;
  /** Of its backups' files. */
  extension: string;
  dump(): Promise<Buffer>;
  /** Refuses a backup that is damaged or does not suit this store, and tells when a good one was made. */
  check(backup: Buffer): Promise<string>;
  /** Ends every session in the same transaction. */
  restore(backup: Buffer, terminal: Terminal): Promise<void>;
}
