import { z } from 'zod';
import { annotations, bytes, cpu, labels, mebibytes, millicores, wholeNumber } from './values';

const replicaCount = wholeNumber({ min: 1, max: 1000 });

export function resources(defaults: { cpu: string; memory: string; memoryLimit: string }) {
  return z
    .strictObject({
      /** The CPU that each pod requests, such as `'250m'`. */
      cpu: cpu.default(defaults.cpu),
      /** Default: none, since a throttled gateway is a slow one. */
      cpuLimit: cpu.optional(),
      /** The memory that each pod requests, such as `'128Mi'`. */
      memory: bytes.default(defaults.memory),
      /** Node's heap is sized from it. Default: the component's own, or `memory` where that is more. */
      memoryLimit: bytes.optional(),
    })
    .superRefine((given, context) => {
      if (given.cpuLimit && millicores(given.cpuLimit) < millicores(given.cpu))
        context.addIssue({ code: 'custom', path: ['cpuLimit'], message: `must be at least cpu (${given.cpu})` });
      if (given.memoryLimit && mebibytes(given.memoryLimit) < mebibytes(given.memory))
        context.addIssue({
          code: 'custom',
          path: ['memoryLimit'],
          message: `must be at least memory (${given.memory})`,
        });
    })
    .transform((given) => {
      const larger = mebibytes(given.memory) > mebibytes(defaults.memoryLimit) ? given.memory : defaults.memoryLimit;
      return { ...given, memoryLimit: given.memoryLimit ?? larger };
    })
    .prefault({});
}

const autoscaling = z
  .strictObject({
    /** Default: 2. */
    min: replicaCount.default(2),
    max: replicaCount,
    /** The CPU use to aim for, in percent of what a pod requests. Default: 70. */
    cpuPercent: wholeNumber({ min: 1, max: 1000 }).default(70),
  })
  .refine(({ min, max }) => min <= max, { path: ['max'], error: 'must be at least min' });

const toleration = z.strictObject({
  key: z.string().min(1, 'must not be empty'),
  /** Default: any value. */
  value: z.string().optional(),
  /** Default: every effect. */
  effect: z.enum(['NoSchedule', 'PreferNoSchedule', 'NoExecute']).optional(),
});

/** What every pod of ours can be given. */
export const placement = {
  /** Labels that a node must have. Default: none. */
  nodeSelector: labels.default({}),
  /** Taints that the pods put up with. Default: none. */
  tolerations: z.array(toleration).readonly().default([]),
  /** Default: none. */
  podAnnotations: annotations.default({}),
};

/** What the three Deployments have in common. */
export const replication = {
  /** Default: 2. Not used together with `autoscaling`. */
  replicas: replicaCount.optional(),
  /** Scales on CPU use; the cluster needs a metrics server. Default: off. */
  autoscaling: autoscaling.optional(),
};

export type Resources = z.output<ReturnType<typeof resources>>;
export type Placement = z.output<z.ZodObject<typeof placement>> & { resources: Resources };
export type Replication = z.output<z.ZodObject<typeof replication>>;

export function scaledOneWay({ replicas, autoscaling }: Replication, context: z.RefinementCtx): void {
  if (replicas !== undefined && autoscaling)
    context.addIssue({ code: 'custom', path: ['replicas'], message: 'must be left out when autoscaling is set' });
}
