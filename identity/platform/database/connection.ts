import pg from 'pg';
import { ConnectionError, DatabaseError, QueryTypes, Sequelize, type Transaction } from 'sequelize';
import { connectionTarget, type DatabaseAddress } from './settings';

const CONNECT_TIMEOUT_MS = 5000;

export interface PoolOptions {
  size: number;
  /** For getting a connection, and for each statement. Unset, a statement may take any time. */
  timeoutMs?: number;
}

/**
 * Sets nothing on the session and sends no start-up parameter but the application's name, so it works through
 * PgBouncer in transaction mode. Time-outs are kept on this side, since a frozen server would keep none.
 */
export function openPool(address: DatabaseAddress, { size, timeoutMs }: PoolOptions): Sequelize {
  const { ssl, ...target } = connectionTarget(address);
  const options = {
    ...target,
    dialect: 'postgres' as const,
    dialectModule: pg,
    databaseVersion: '13.0.0',
    keepDefaultTimezone: true,
    logging: false,
    pool: { max: size, idle: 60_000, acquire: timeoutMs ?? 2 * CONNECT_TIMEOUT_MS },
    define: { timestamps: false, underscored: true },
    dialectOptions: {
      ssl,
      application_name: 'techcup-identity',
      clientMinMessages: 'ignore',
      keepAlive: true,
      connectionTimeoutMillis: timeoutMs ?? CONNECT_TIMEOUT_MS,
      query_timeout: timeoutMs,
    },
  };
  return new Sequelize(options);
}

export type Select = <Row extends object>(
  sql: string,
  bind?: Record<string, unknown>,
  transaction?: Transaction,
) => Promise<Row[]>;

/** Runs a statement with `$name` parameters, and gives its rows. */
export function selectOn(pool: Sequelize): Select {
  return (sql, bind, transaction) => pool.query(sql, { type: QueryTypes.SELECT, bind, transaction });
}

/** The SQLSTATE of an error that the server sent. */
export function sqlState(error: unknown): string | undefined {
  const cause = error instanceof ConnectionError || error instanceof DatabaseError ? error.parent : undefined;
  return cause instanceof pg.DatabaseError ? cause.code : undefined;
}

// Connection, rollback, resources, operator, system; read-only after a failover, time-outs, tables gone in a restore.
const PASSING_STATES = /^(08|40|53|57|58|25006|25P03|55P03|42P01|42883)/;

/** Whether the database, and not our statement, is at fault, so that trying again later may work. */
export function isOutage(error: unknown): boolean {
  if (error instanceof ConnectionError) return true;
  if (!(error instanceof DatabaseError)) return false;
  const state = sqlState(error);
  return state === undefined || PASSING_STATES.test(state);
}
