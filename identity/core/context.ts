import type { Logger } from '../../common/logging';
import type { Keyring } from '../../common/tokens';
import type { DataKeys } from '../platform/data-keys';
import type { Database } from '../platform/database/database';
import type { HashQueue } from './credentials/hash-queue';
import type { Metrics } from '../platform/metrics';
import type { Settings } from '../settings';
import type { TeamsService } from '../platform/siblings/teams';
import type { UsersService } from '../platform/siblings/users';

/** Epoch milliseconds. */
export type Clock = () => number;

/** What the rules work with. */
export interface Context {
  settings: Settings;
  now: Clock;
  log: Logger;
  metrics: Metrics;
  keys: Keyring;
  dataKeys: DataKeys;
  database: Database;
  hashQueue: HashQueue;
  usersService: UsersService;
  teamsService: TeamsService;
}

/** Where a request came from. */
export interface Client {
  address: string;
  userAgent: string | null;
  requestId: string;
}
