import { z } from 'zod';
import { LOG_LEVELS } from '../../common/logging';
import { origin } from '../../common/settings';
import { VERSION } from '../../common/version';
import { ENVOY_VERSION } from '../envoy/options';
import { database } from './database';
import { gatewayApi, ingress } from './entrance';
import { identityEnvironment } from './identity-environment';
import { sibling } from './siblings';
import { annotations, dnsLabel, dnsName, headerName, httpUrl, imageName, labels, wholeNumber } from './values';
import { placement, replication, resources, scaledOneWay } from './workloads';

const headerNames = z.array(headerName).readonly().default([]);

const cors = z.strictObject({
  /** Request headers that a page may send, besides the standard ones. Default: none. */
  allowHeaders: headerNames,
  /** Response headers that a page may read, besides the standard ones. Default: none. */
  exposeHeaders: headerNames,
});

const gateway = z.strictObject({
  /** Default: the Envoy release that the config is written for. Draining needs its bash, so not a distroless one. */
  image: imageName
    .refine((name) => !name.includes('distroless'), 'must have bash, which drains Envoy before it stops')
    .default(`envoyproxy/envoy:v${ENVOY_VERSION}`),
  /** Envoy's worker threads, each of which can fill one core. Default: 2. */
  concurrency: wholeNumber({ min: 1, max: 256 }).default(2),
  /** For the Service `gateway`, such as a cloud load balancer's health check. Default: none. */
  serviceAnnotations: annotations.default({}),
  /** Default: 100m of CPU and 128Mi, limited to 512Mi, near which Envoy sheds connections. */
  resources: resources({ cpu: '100m', memory: '128Mi', memoryLimit: '512Mi' }),
  ...replication,
  ...placement,
});

const extAuthz = z.strictObject({
  /** Default: 50m of CPU and 96Mi, limited to 256Mi. */
  resources: resources({ cpu: '50m', memory: '96Mi', memoryLimit: '256Mi' }),
  ...replication,
  ...placement,
});

const identity = z.strictObject({
  /** Identity's settings that are no secret, such as `{ JWT_EXPIRATION: 300_000 }`. Default: identity's own. */
  environment: identityEnvironment.default({}),
  /** Passwords that each replica hashes at once, each on a core. Default: 3, or the cores of `cpuLimit` if fewer. */
  hashConcurrency: wholeNumber({ min: 1, max: 256 }).optional(),
  /** Default: 200m of CPU and 160Mi, limited to 384Mi. */
  resources: resources({ cpu: '200m', memory: '160Mi', memoryLimit: '384Mi' }),
  ...replication,
  ...placement,
});

const pods = z
  .strictObject({
    /** Default: ours. */
    namespace: dnsLabel.optional(),
    /** Default: every pod of that namespace. */
    labels: labels.optional(),
  })
  .refine((given) => given.namespace ?? Object.keys(given.labels ?? {})[0], 'must give a namespace, labels or both');

const networkPolicies = z.strictObject({
  /** Default: true. */
  enabled: z.boolean().default(true),
  /** Pods that may read the metrics, such as `{ namespace: 'monitoring' }`. Default: none. */
  metricsScrapers: z.array(pods).readonly().default([]),
  /** Siblings that call identity directly, such as `{ labels: { app: 'users' } }`. Default: none. */
  identityCallers: z.array(pods).readonly().default([]),
});

const monitoring = z.strictObject({
  /** A PodMonitor for the Prometheus Operator. Default: false. */
  podMonitor: z.boolean().default(false),
  /** A PrometheusRule with our alerts. Default: false. */
  alerts: z.boolean().default(false),
  /** A ConfigMap with our Grafana dashboard, labelled for Grafana's sidecar. Default: false. */
  dashboard: z.boolean().default(false),
  /** The labels by which your Prometheus selects those two, such as `{ release: 'prometheus' }`. Default: none. */
  labels: labels.default({}),
});

const tracing = z.strictObject({
  /** An OTLP/HTTP receiver, such as `'http://collector.monitoring:4318'`. It is OTEL_EXPORTER_OTLP_ENDPOINT. */
  endpoint: httpUrl,
});

export const settingsSchema = z.strictObject({
  /** Default: `'techcup'`. */
  namespace: dnsLabel.default('techcup'),
  /** Set it to false where the Namespace is someone else's to manage. Default: true. */
  createNamespace: z.boolean().default(true),
  /** What the Namespace enforces. Relax it only for siblings that share it. Default: `'restricted'`. */
  podSecurity: z.enum(['restricted', 'baseline', 'privileged']).default('restricted'),
  /** Default: `'cluster.local'`. */
  clusterDomain: dnsName.default('cluster.local'),
  /** The family of a pod's first address, which is the one that counts in a dual-stack cluster. Default: `'IPv4'`. */
  ipFamily: z.enum(['IPv4', 'IPv6']).default('IPv4'),
  /** What the Dockerfile builds, for identity and ext-authz. Default: `'techcup-gateway:VERSION'`. */
  image: imageName.default(`techcup-gateway:${VERSION}`),
  /** The Secret, in our namespace, that logs in to the images' registry. Default: none. */
  imagePullSecret: dnsName.optional(),
  /** Default: `'IfNotPresent'`, which also finds an image loaded into kind or minikube. */
  imagePullPolicy: z.enum(['IfNotPresent', 'Always', 'Never']).default('IfNotPresent'),
  /** The frontend's origins, which is FRONTEND_URL. Default: localhost on ports 5173 and 3000. */
  origins: z
    .array(origin)
    .min(1, 'must list an origin')
    .readonly()
    .default(['http://localhost:5173', 'http://localhost:3000']),
  /** Default: the standard caching, conditional, range and trace headers. */
  cors: cors.prefault({}),
  /** `'None'` is for a frontend on another site than the gateway. Default: `'Strict'`. */
  cookieSameSite: z.enum(['Strict', 'Lax', 'None']).default('Strict'),
  /** Browsers drop a Secure cookie that comes over plain http, except from localhost. Default: true. */
  cookieSecure: z.boolean().default(true),
  /** Proxies in front of the gateway that append to X-Forwarded-For. Default: 1, the Ingress controller. */
  trustedProxyHops: wholeNumber({ min: 0, max: 10 }).default(1),
  /** Lets Envoy remember ext-authz's allow decisions, under a short lease. Default: true. */
  rememberDecisions: z.boolean().default(true),
  /** From `'warn'` up, the access log holds only failures. Default: `'info'`. */
  logLevel: z.enum(LOG_LEVELS).default('info'),
  /** How long a stopping pod takes new requests, while the cluster learns that it is going. Default: 10. */
  drainSeconds: wholeNumber({ min: 5, max: 600 }).default(10),
  /** Default: an Ingress for any host, without TLS. */
  ingress: ingress.prefault({}),
  /** An HTTPRoute in place of the Ingress. Default: off. */
  gatewayApi: gatewayApi.optional(),
  /** Envoy. */
  gateway: gateway.superRefine(scaledOneWay).prefault({}),
  extAuthz: extAuthz.superRefine(scaledOneWay).prefault({}),
  identity: identity.superRefine(scaledOneWay).prefault({}),
  /** Default: the bundled PostgreSQL, on a volume of 2Gi, without backups. */
  database: database.prefault({}),
  /** Where each service of routes.ts runs, by its name. Default: a Service of that name in our namespace. */
  siblings: z.record(z.string(), sibling).default({}),
  /** Default: on, admitting nobody else. */
  networkPolicies: networkPolicies.prefault({}),
  /** Default: off. */
  monitoring: monitoring.prefault({}),
  /** Default: off. */
  tracing: tracing.optional(),
});

export type Pods = z.output<typeof pods>;
