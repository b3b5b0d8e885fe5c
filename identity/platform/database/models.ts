import { DataTypes, type Model, type Optional, type Sequelize } from 'sequelize';

// pg gives BIGINT as text, so ids are strings until they reach JSON.

export interface UserRow {
  id: string;
  email: string;
  password: string;
  name: string | null;
  role: string;
  status: string | null;
  usersMsUserId: string | null;
  tokenVersion: string;
  tokensRevokedAt: Date | null;
  emailVerifiedAt: Date | null;
  /** Sealed. Null without a second factor. */
  totpSecret: string | null;
}

export interface SessionRow {
  id: string;
  userId: string;
  createdAt: Date;
  lastUsedAt: Date;
  /** When the last of its access tokens expires. */
  accessExpiresAt: Date;
  /** When the last of its tokens of either kind expires. */
  expiresAt: Date;
  ipAddress: string | null;
  userAgent: string | null;
  /** How it was signed in, such as `password+totp`. Null on a session that an earlier release started. */
  method: string | null;
}

export interface RefreshTokenRow {
  id: string;
  tokenHash: string;
  userId: string;
  usersMsUserId: string | null;
  /** Null on a token that the Java service issued. */
  sessionId: string | null;
  createdAt: Date;
  expiresAt: Date;
  revoked: boolean;
}

/** What `details` says in English, for pages to say in either language. */
export interface AuditFacts {
  /** Of whoever was acted on or invited. */
  email?: string;
  role?: string;
  previousRole?: string;
  status?: string;
  /** The way of signing in, or the factor that was added or removed. */
  method?: string;
  /** The inviter's email. */
  inviter?: string;
}

/** The Java service could leave any column empty. */
export interface AuditRow {
  id: string;
  action: string | null;
  userEmail: string | null;
  details: string | null;
  ipAddress: string | null;
  timestamp: Date | null;
  actorId: string | null;
  targetId: string | null;
  facts: AuditFacts | null;
}

type Instance<Row extends object, Generated extends keyof Row = never> = Model<Row, Optional<Row, Generated>> & Row;

export function defineModels(sequelize: Sequelize) {
  const { BIGINT, BOOLEAN, DATE, JSONB, STRING, TEXT, UUID } = DataTypes;
  const serial = () => ({ type: BIGINT, primaryKey: true, autoIncrement: true });
  return {
    users: sequelize.define<
      Instance<UserRow, 'id' | 'tokenVersion' | 'tokensRevokedAt' | 'emailVerifiedAt' | 'totpSecret'>
    >('user', {
      id: serial(),
      email: STRING,
      password: STRING,
      name: STRING,
      role: STRING,
      status: STRING,
      usersMsUserId: BIGINT,
      tokenVersion: BIGINT,
      tokensRevokedAt: DATE,
      emailVerifiedAt: DATE,
      totpSecret: TEXT,
    }),
    sessions: sequelize.define<Instance<SessionRow>>('session', {
      id: { type: UUID, primaryKey: true },
      userId: BIGINT,
      createdAt: DATE,
      lastUsedAt: DATE,
      accessExpiresAt: DATE,
      expiresAt: DATE,
      ipAddress: STRING,
      userAgent: STRING,
      method: STRING,
    }),
    refreshTokens: sequelize.define<Instance<RefreshTokenRow, 'id'>>('refresh_token', {
      id: serial(),
      tokenHash: STRING(64),
      userId: BIGINT,
      usersMsUserId: BIGINT,
      sessionId: UUID,
      createdAt: DATE,
      expiresAt: DATE,
      revoked: BOOLEAN,
    }),
    auditLogs: sequelize.define<Instance<AuditRow, 'id'>>('audit_log', {
      id: serial(),
      action: STRING,
      userEmail: STRING,
      details: STRING,
      ipAddress: STRING,
      timestamp: DATE,
      actorId: BIGINT,
      targetId: BIGINT,
      facts: JSONB,
    }),
  };
}

/** Fits text into one of the Java service's varchar(255) columns. */
export const clip = (text: string): string => (text.length > 255 ? Array.from(text).slice(0, 255).join('') : text);
