import type { Language } from '../../common/errors';
import type { Logger } from '../../common/logging';
import type { Keyring } from '../../common/tokens';
import type { DataKeys } from '../platform/data-keys';
import type { Database } from '../platform/database/database';
import type { HashQueue } from './credentials/hash-queue';
import type { Mailer } from '../platform/mail/mailer';
import type { SigningKeys } from './keys/signing-keys';
import type { Metrics } from '../platform/metrics';
import type { Provider } from '../platform/oidc/provider';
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
  /** JWT_SECRET and its extras. Access tokens go through `signingKeys`. */
  keys: Keyring;
  signingKeys: SigningKeys;
  dataKeys: DataKeys;
  database: Database;
  hashQueue: HashQueue;
  /** Absent without SMTP_URL. */
  mailer?: Mailer;
  /** Absent without OIDC_ISSUER. */
  provider?: Provider;
  usersService: UsersService;
  teamsService: TeamsService;
}

/** Where a request came from. */
export interface Client {
  address: string;
  userAgent: string | null;
  requestId: string;
  language: Language;
  /** The device cookie's value: the one that the browser sent, or else the one that it gets on signing in. */
  device: string;
  /** The browser sent none, so nothing is stored about this one. */
  isNewDevice: boolean;
  /** On the hosted pages, whose sessions have a cookie of their own. */
  hosted?: boolean;
}
