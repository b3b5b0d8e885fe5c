/**
 * For Node, in a pod and in the local stack alike. Left alone, V8 lets its young generation grow by the machine's size.
 * These are the smallest that cost no speed.
 */
export const NODE_FLAGS = {
  identity: ['--max-semi-space-size=8'],
  'ext-authz': ['--max-semi-space-size=2'],
} as const;
