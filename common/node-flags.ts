/**
 * For Node, in a pod and in the local stack alike. Left alone, V8 lets its young generation grow by the machine's size,
 * and starts four helper threads that each keep memory. ext-authz may trade speed for size, as it sees few requests.
 */
export const NODE_FLAGS = {
  identity: ['--max-semi-space-size=8'],
  'ext-authz': ['--optimize-for-size', '--v8-pool-size=1'],
} as const;
