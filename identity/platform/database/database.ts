import type { Sequelize, Transaction } from 'sequelize';
import { openPool, selectOn, type Select } from './connection';
import { defineModels } from './models';
import type { DatabaseAddress } from './settings';

export interface Database extends ReturnType<typeof defineModels> {
  pool: Sequelize;
  select: Select;
  /** The work must await nothing but its own statements: it holds a connection, and the pool may have only one. */
  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result>;
}

export function openDatabase(address: DatabaseAddress, options: { size: number; timeoutMs: number }): Database {
  const pool = openPool(address, options);
  // A frozen replica must not keep its locks, nor an abandoned statement its place in line for one.
  const limits = ['idle_in_transaction_session_timeout', 'lock_timeout']
    .map((name) => `SET LOCAL ${name} = ${options.timeoutMs}`)
    .join(';');
  return {
    ...defineModels(pool),
    pool,
    select: selectOn(pool),
    transaction: (work) =>
      pool.transaction(async (transaction) => {
        await pool.query(limits, { transaction, raw: true });
        return work(transaction);
      }),
  };
}

/** Transactions that name the same lock run one after the other, on all replicas. */
export async function takeLock(select: Select, name: string, transaction: Transaction): Promise<void> {
  await select('SELECT pg_advisory_xact_lock(hashtextextended($name, 0))', { name: `techcup:${name}` }, transaction);
}
