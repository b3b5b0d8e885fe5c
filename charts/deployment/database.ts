import { z } from 'zod';
import { bytes, certificates, cronSchedule, dnsLabel, dnsName, imageName, timeZone, wholeNumber } from './values';
import { placement, resources } from './workloads';

const volume = (size: string) => ({
  /** The size of the volume. Kubernetes does not let a later apply shrink it. */
  storage: bytes.default(size),
  /** Default: the cluster's default class. */
  storageClass: dnsName.optional(),
});

const backup = z.strictObject({
  /** Default: `'0 3 * * *'`, every night at three. */
  schedule: cronSchedule.default('0 3 * * *'),
  /** The zone of `schedule`. Default: `'Etc/UTC'`. */
  timeZone: timeZone.default('Etc/UTC'),
  /** How many dumps are kept. Default: 14. */
  keep: wholeNumber({ min: 1, max: 10_000 }).default(14),
  ...volume('5Gi'),
});

const poolSize = wholeNumber({ min: 1, max: 1000 }).default(10);

const server = {
  /** Connections from each identity replica. Default: 10. */
  poolSize,
  /** Default: 100m of CPU and 256Mi, limited to 512Mi. */
  resources: resources({ cpu: '100m', memory: '256Mi', memoryLimit: '512Mi' }),
  ...volume('2Gi'),
  ...placement,
};

const bundled = z.strictObject({
  /** One PostgreSQL pod with a volume, which is the default. */
  kind: z.literal('bundled').default('bundled'),
  /** Default: `'postgres:17-trixie'`. A new major version cannot read the old one's volume: back up and restore. */
  image: imageName
    .refine(
      (name) => !/alpine[^/]*$/.test(name),
      'must be a Debian image such as postgres:17-trixie: Alpine has another user and other tools, and sorts otherwise',
    )
    .default('postgres:17-trixie'),
  /** Dumps the database on a schedule, into a volume of its own (5Gi). `{}` takes the defaults. Default: off. */
  backup: backup.optional(),
  ...server,
});

const cloudNativePg = z.strictObject({
  /** A primary and its standbys, each on a node of its own. The cluster needs the CloudNativePG operator. */
  kind: z.literal('cloudNativePg'),
  /** Default: 3. A commit needs two, so with fewer the loss of a node would stop logins. */
  instances: wholeNumber({ min: 3, max: 9 }).default(3),
  /** Default: `'ghcr.io/cloudnative-pg/postgresql:17-minimal-trixie'`. */
  image: imageName.default('ghcr.io/cloudnative-pg/postgresql:17-minimal-trixie'),
  /** Where the operator runs, which the network policy admits. Default: `'cnpg-system'`. */
  operatorNamespace: dnsLabel.default('cnpg-system'),
  ...server,
});

const external = z.strictObject({
  /** A server or PgBouncer of your own. Its address is a secret: give `techcup secrets` a DATABASE_URL. */
  kind: z.literal('external'),
  /** The PEM text of the private CA that signed the server's certificate. Default: the public CAs. */
  ca: certificates.optional(),
  /** Connections from each identity replica. Default: 10. */
  poolSize,
});

export const database = z.discriminatedUnion(
  'kind',
  [bundled, external, cloudNativePg],
  "must be 'bundled' or 'external' or 'cloudNativePg'",
);

export type BundledDatabase = z.output<typeof bundled>;
export type CloudNativePg = z.output<typeof cloudNativePg>;
export type Backup = z.output<typeof backup>;
