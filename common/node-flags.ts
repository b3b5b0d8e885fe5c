/**
 * For Node, in a pod and in the local stack alike. Left alone, V8 lets its young generation grow by the machine's size,
 * and starts four helper threads that each keep memory. These are the smallest that cost no speed.
 */
export const NODE_FLAGS = {
  identity: ['--max-semi-space-size=8'],
  'ext-authz': ['--max-semi-space-size=2', '--v8-pool-size=1'],
} as const;
