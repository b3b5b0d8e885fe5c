// Made from identity/openapi.yaml by `npm run generate`.

/** The operations of identity that need no bearer, below `/api/identity`. */
export const PUBLIC_OPERATIONS = [
  { method: 'POST', path: '/refresh' },
  { method: 'POST', path: '/login' },
  { method: 'POST', path: '/register' },
] as const;
