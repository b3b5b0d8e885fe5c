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

/** The Java service could leave any column empty. */
export interface AuditRow {
  id: string;
  action: string | null;
  userEmail: string | null;
  details: string | null;
  ipAddress: string | null;
  timestamp: Date | null;
}

type Instance<Row extends object, Generated extends keyof Row = never> = Model<Row, Optional<Row, Generated>> & Row;

export function defineModels(sequelize: Sequelize) {
  const { BIGINT, BOOLEAN, DATE, STRING, UUID } = DataTypes;
  const serial = () => ({ type: BIGINT, primaryKey: true, autoIncrement: true });
  return {
    users: sequelize.define<Instance<UserRow, 'id' | 'tokenVersion' | 'tokensRevokedAt'>>('user', {
      id: serial(),
      email: STRING,
      password: STRING,
      name: STRING,
      role: STRING,
      status: STRING,
      usersMsUserId: BIGINT,
      tokenVersion: BIGINT,
      tokensRevokedAt: DATE,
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
    }),
  };
}

/** Fits text into one of the Java service's varchar(255) columns. */
export const clip = (text: string): string => (text.length > 255 ? Array.from(text).slice(0, 255).join('') : text);
