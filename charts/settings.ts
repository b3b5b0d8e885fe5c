import { defineSettings } from 'techcup-gateway';

// Where and how the system runs. Everything is optional, and these values suit a laptop's cluster.
// Secrets never go here: `techcup secrets` makes them.
export default defineSettings({
  namespace: 'techcup',

  // The pages that may call the gateway from a browser.
  origins: ['http://localhost:5173', 'http://localhost:3000'],

  // For a real cluster, start with these:
  // image: 'registry.example.edu/techcup-gateway:1.1.0',
  // ingress: { host: 'api.example.edu', className: 'traefik', tlsSecret: 'techcup-tls' },
  // database: { storage: '10Gi', backup: { schedule: '0 3 * * *' } },
  // siblings: { users: { namespace: 'players' }, teams: { url: 'https://teams.example.edu' } },
});
