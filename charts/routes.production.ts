import { defineRoutes, identity, route, service, type Role } from 'techcup-gateway';

const users = service({ name: 'users', port: 8082 });
const teams = service({ name: 'teams', port: 8083 });
const tournaments = service({ name: 'tournaments', port: 8084, urlSetting: 'TOURNAMENT_SERVICE_URL' });
const competition = service({ name: 'competition', port: 8085 });

const signIn = (base: string) => [`${base}/login`, `${base}/register`, `${base}/refresh`];
const rewrite = { from: '/api/auth', to: '/api/identity' };
const members: Role[] = ['PLAYER', 'CAPTAIN', 'ORGANIZER', 'REFEREE', 'ADMIN'];

// The first route that matches wins. A route needs a token unless it says `public`.
export default defineRoutes([
  route({ id: 'identity-public', methods: ['POST'], path: signIn('/api/identity'), public: true, to: identity }),
  route({ id: 'identity-protected', path: '/api/identity/**', to: identity }),
  route({ id: 'auth-public', methods: ['POST'], path: signIn('/api/auth'), public: true, to: identity, rewrite }),
  route({ id: 'auth-protected', path: '/api/auth/**', to: identity, rewrite }),

  // The users service checks no caller. Accounts and roles are identity's, which calls it directly.
  route({
    id: 'users-accounts',
    path: [
      '/api/users/register/**',
      '/api/users/login/**',
      '/api/users/system-role/**',
      '/api/users/{id}/system-role/**',
    ],
    deny: true,
  }),
  route({ id: 'users-delete', methods: ['DELETE'], path: '/api/users/**', roles: ['ADMIN'], to: users }),
  route({ id: 'users-list', methods: ['GET'], path: '/api/users', roles: members, to: users }),
  route({ id: 'users-service', path: '/api/users/**', to: users }),
  route({ id: 'athletic-profiles', path: '/api/athletic-profiles/**', to: users }),

  // What the frontend shows to visitors.
  route({
    id: 'visitors',
    methods: ['GET', 'HEAD'],
    path: ['/api/tournaments/active', '/api/stats/**'],
    public: true,
    to: tournaments,
  }),
  route({ id: 'tournaments-service', path: '/api/tournaments/**', to: tournaments }),
  route({ id: 'stats', path: '/api/stats/**', to: tournaments }),

  route({ id: 'teams-service', path: '/api/teams/**', to: teams }),
  route({ id: 'competition-service', path: '/api/competition/**', to: competition }),
]);
