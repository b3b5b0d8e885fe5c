// Made from identity/openapi.yaml by `npm run generate`.

/** The endpoints of identity that need no bearer, below `/api/identity`. */
export const PUBLIC_ENDPOINTS = [
  { method: 'POST', path: '/refresh' },
  { method: 'POST', path: '/login' },
  { method: 'POST', path: '/register' },
  { method: 'POST', path: '/password/forgot' },
  { method: 'POST', path: '/password/reset' },
  { method: 'POST', path: '/invitations/accept' },
] as const;
