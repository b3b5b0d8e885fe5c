import { defineSettings } from 'techcup-gateway';

// An example to copy from:
//   techcup synth --config charts/settings.production.ts --routes charts/routes.production.ts --out production/
export default defineSettings({
  namespace: 'techcup',
  image: 'registry.example.edu/techcup-gateway:1.1.0',
  imagePullSecret: 'registry-login',

  origins: ['https://techcup.example.edu'],
  ingress: {
    host: 'api.techcup.example.edu',
    className: 'traefik',
    tlsSecret: 'techcup-tls',
    annotations: { 'cert-manager.io/cluster-issuer': 'letsencrypt' },
  },
  // Traefik alone writes X-Forwarded-For. It sees the client only if its own Service has externalTrafficPolicy: Local.
  trustedProxyHops: 1,

  gateway: { replicas: 3, resources: { cpu: '500m' } },
  extAuthz: { replicas: 3 },
  identity: {
    autoscaling: { min: 2, max: 6 },
    resources: { cpu: '1' },
    environment: { JWT_EXPIRATION: 600_000, TZ: 'America/Bogota', MAIL_FROM: 'TechCup <no-reply@example.edu>' },
  },

  // To survive the loss of a node: { kind: 'cloudNativePg', storage: '20Gi' }
  // Or a server of your own: { kind: 'external', ca: readFileSync('database-ca.pem', 'utf8') }
  database: { storage: '20Gi', backup: { schedule: '0 3 * * *', timeZone: 'America/Bogota', keep: 30 } },

  siblings: {
    users: { service: 'users-api', namespace: 'players', port: 80 },
    teams: { url: 'https://teams.example.edu' },
  },

  networkPolicies: {
    metricsScrapers: [{ namespace: 'monitoring', labels: { 'app.kubernetes.io/name': 'prometheus' } }],
    identityCallers: [{ namespace: 'players', labels: { app: 'users-api' } }],
  },
  monitoring: { podMonitor: true, alerts: true, dashboard: true, labels: { release: 'prometheus' } },
});
