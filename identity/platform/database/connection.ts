import pg from 'pg';
import { ConnectionError, DatabaseError, QueryTypes, Sequelize, type Transaction } from 'sequelize';
import { connectionTarget, type DatabaseAddress } from './settings';

const CONNECT_TIMEOUT_MS = 5000;
/** pg can read no other style. */
const ISO_DATES = "SELECT set_config('DateStyle', 'ISO', false) WHERE current_setting('DateStyle') NOT LIKE 'ISO%'";

export interface PoolOptions {
  size: number;
  /** For getting a connection, and for each statement. Unset, a statement may take any time. */
  timeoutMs?: number;
}

/**
 * Unless the URL asks for more, it sets only what PgBouncer keeps for each client, so it works in transaction mode.
 * Time-outs are kept on this side, since a frozen server would keep none.
 */
export function openPool(address: DatabaseAddress, { size, timeoutMs }: PoolOptions): Sequelize {
  const { host, port, username, password, database, ...target } = connectionTarget(address);
  const connectTimeoutMs = target.connectTimeoutMs ?? timeoutMs ?? CONNECT_TIMEOUT_MS;
  const options = {
    ...{ host, port, username, password, database },
    dialect: 'postgres' as const,
    dialectModule: pg,
    databaseVersion: '13.0.0',
    keepDefaultTimezone: true,
    logging: false,
    pool: { max: size, idle: 60_000, acquire: timeoutMs ?? 2 * connectTimeoutMs },
    define: { timestamps: false, underscored: true },
    dialectOptions: {
      options: target.options,
      application_name: target.applicationName,
      clientMinMessages: 'ignore',
      keepAlive: true,
      connectionTimeoutMillis: connectTimeoutMs,
      query_timeout: timeoutMs,
    },
  };
  const pool = new Sequelize(options);
  pool.addHook('beforeConnect', (config: { dialectOptions?: object }) =>
    asConnectionStep(() => {
      // Anew each time, since an operator renews DATABASE_CA_FILE in place.
      Object.assign(config.dialectOptions ?? {}, { ssl: connectionTarget(address).ssl });
    }),
  );
  pool.addHook('afterConnect', (connection: unknown) => {
    const client = connection as pg.Client;
    return asConnectionStep(
      () => client.query(ISO_DATES),
      () => void client.end(),
    );
  });
  return pool;
}

async function asConnectionStep(step: () => unknown, cleanUp?: () => void): Promise<void> {
  try {
    await step();
  } catch (error) {
    cleanUp?.();
    throw new ConnectionError(error as Error);
  }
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
