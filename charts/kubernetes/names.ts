import { identity } from '../routing/upstream';

// Names, selectors and ports are fixed for good: a cluster refuses a changed selector, and siblings call these names.

export const GATEWAY = 'gateway';
export const EXT_AUTHZ = 'ext-authz';
export const IDENTITY = 'identity';
/** Not plain `postgres`, which a sibling in the same namespace may well have taken. */
export const POSTGRES = 'identity-postgres';
export const BACKUP = 'identity-postgres-backup';
export const RESTORE = 'identity-postgres-restore';

/** The Cluster, and the Secrets that the operator names after it. It can run beside the bundled database, for a move. */
export const CLOUD_NATIVE_PG = {
  cluster: 'identity-database',
  podLabels: { 'cnpg.io/cluster': 'identity-database' },
  loginSecret: 'identity-database-app',
  caSecret: 'identity-database-ca',
} as const;

export const PORTS = {
  gateway: 8080,
  extAuthz: 8090,
  identity: identity.port,
  operations: 9090,
  envoyAdmin: 9901,
  postgres: 5432,
  cloudNativePgStatus: 8000,
  cloudNativePgMetrics: 9187,
} as const;

/** The name of a database that the manifests make, and of its owner. */
export const DATABASE_NAME = 'identity';

/** What a mounted bundle of certificates is called, in its folder. */
export const CA_FILE = 'ca.pem';

/** The Secret that holds each variable. A pod is given single variables, never a whole Secret. */
export const SECRETS = {
  JWT_SECRET: 'techcup-jwt',
  JWT_EXTRA_SECRETS: 'techcup-jwt',
  FEED_CREDENTIAL: 'techcup-jwt',
  INTERNAL_SECRET: 'techcup-internal',
  INTERNAL_EXTRA_SECRETS: 'techcup-internal',
  DATABASE_URL: 'techcup-database',
  POSTGRES_PASSWORD: 'techcup-database',
  ADMIN_EMAIL: 'techcup-admin',
  ADMIN_DEFAULT_PASSWORD: 'techcup-admin',
  DATA_KEY: 'techcup-data',
  DATA_EXTRA_KEYS: 'techcup-data',
  SMTP_URL: 'techcup-mail',
  SMTP_OAUTH_CLIENT_SECRET: 'techcup-mail',
  OIDC_CLIENT_SECRET: 'techcup-oidc',
} as const;

export type SecretVariable = keyof typeof SECRETS;

export const NAME_LABEL = 'app.kubernetes.io/name';

export const OURS = { 'app.kubernetes.io/part-of': 'techcup-gateway' };

export const labelsOf = (name: string): Record<string, string> => ({ [NAME_LABEL]: name, ...OURS });

/** `component` is the workload that the resource belongs to. */
export const metadata = (name: string, component = name) => ({ name, labels: labelsOf(component) });
