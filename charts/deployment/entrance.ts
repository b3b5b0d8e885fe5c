import { z } from 'zod';
import { annotations, dnsLabel, dnsName, ingressHost, wholeNumber } from './values';

export const ingress = z.strictObject({
  /** Default: true. Without it, lead your own load balancer to the Service `gateway`, port 8080. */
  enabled: z.boolean().default(true),
  /** Default: any host. */
  host: ingressHost.optional(),
  /** Default: the cluster's default class. */
  className: dnsName.optional(),
  /** The Secret, in our namespace, that holds the certificate of `host`. Default: none. */
  tlsSecret: dnsName.optional(),
  /** For the Ingress controller, cert-manager and the like. Default: none. */
  annotations: annotations.default({}),
});

const parentRef = z.strictObject({
  name: dnsName,
  /** Default: ours. */
  namespace: dnsLabel.optional(),
  /** One of its listeners, by name. Default: each one that admits the route. */
  sectionName: dnsName.optional(),
  /** One of its listeners, by port. */
  port: wholeNumber({ min: 1, max: 65535 }).optional(),
  /** Default: `'gateway.networking.k8s.io'`. */
  group: z.literal('').or(dnsName).default('gateway.networking.k8s.io'),
  /** Default: `'Gateway'`. */
  kind: z
    .string()
    .regex(/^[A-Z][A-Za-z0-9]*$/, 'must be a kind such as Gateway')
    .default('Gateway'),
});

// The two maximums are the HTTPRoute's own.
export const gatewayApi = z.strictObject({
  /** The Gateways that take the traffic and hold the certificates, such as `{ name: 'public', namespace: 'edge' }`. */
  parentRefs: z.array(parentRef).min(1, 'must name a Gateway').max(32, 'must name at most 32').readonly(),
  /** Default: every host of those Gateways. */
  hostnames: z.array(ingressHost).max(16, 'must list at most 16').readonly().default([]),
});

export type Ingress = z.output<typeof ingress>;
export type GatewayApi = z.output<typeof gatewayApi>;
