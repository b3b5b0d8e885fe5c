import { defineRoutes, identity, route, service } from 'techcup-gateway';

const users = service({ name: 'users', port: 8082 });
const teams = service({ name: 'teams', port: 8083 });
const tournaments = service({ name: 'tournaments', port: 8084, urlSetting: 'TOURNAMENT_SERVICE_URL' });
const competition = service({ name: 'competition', port: 8085 });

const signIn = (base: string) => [`${base}/login`, `${base}/register`, `${base}/refresh`];
const rewrite = { from: '/api/auth', to: '/api/identity' };

// The first route that matches wins. A route needs a token unless it says `public`.
export default defineRoutes([
  route({ id: 'identity-public', methods: ['POST'], path: signIn('/api/identity'), public: true, to: identity }),
  route({ id: 'identity-protected', path: '/api/identity/**', to: identity }),
  route({ id: 'users-register', methods: ['POST'], path: '/api/users/register', public: true, to: users }),
  route({ id: 'users-service', path: '/api/users/**', to: users }),
  route({ id: 'teams-service', path: '/api/teams/**', to: teams }),
  route({ id: 'tournaments-service', path: '/api/tournaments/**', to: tournaments }),
  route({ id: 'competition-service', path: '/api/competition/**', to: competition }),

  // The frontend calls these too.
  route({ id: 'auth-public', methods: ['POST'], path: signIn('/api/auth'), public: true, to: identity, rewrite }),
  route({ id: 'auth-protected', path: '/api/auth/**', to: identity, rewrite }),
  route({ id: 'athletic-profiles', path: '/api/athletic-profiles/**', to: users }),
  route({ id: 'stats', path: '/api/stats/**', to: tournaments }),
]);
