import { apply, kubectl } from './kubectl';
import { currentRun } from './run';

/** A pod of our image that the restricted level admits. */
function pod(name, container) {
  return {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: { name, labels: { app: name } },
    spec: {
      terminationGracePeriodSeconds: 0,
      securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
      containers: [
        {
          name,
          image: currentRun().image,
          imagePullPolicy: 'IfNotPresent',
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
          ...container,
        },
      ],
    },
  };
}

const idlePod = (name) => pod(name, { command: ['sleep', '7200'] });

/** A sibling's stand-in and its Service. With `tls` it serves https. */
export function standIn(name, port, tls) {
  const https = `https.createServer(JSON.parse(process.env.TLS), require('./dist/cli/stand-in/stand-in.js').standIn('${name}'))
    .listen(${port}).keepAliveTimeout = 60000`;
  const variables = { SERVICE_NAME: name, PORT: String(port), TLS: JSON.stringify(tls) };
  return server(name, port, {
    command: tls ? ['node', '--eval', https] : ['node', 'dist/cli/stand-in/main.js'],
    env: Object.entries(variables).map(([name, value]) => ({ name, value })),
  });
}

/** A pod and its Service. */
export function server(name, port, container) {
  return [
    pod(name, { ...container, readinessProbe: { tcpSocket: { port }, periodSeconds: 2, timeoutSeconds: 5 } }),
    { apiVersion: 'v1', kind: 'Service', metadata: { name }, spec: { selector: { app: name }, ports: [{ port }] } },
  ];
}

/**
 * Users shares our namespace, tournaments has another, teams is an https URL with a private CA, and competition does
 * not exist. The idle pods are a stranger, the metrics scraper and a sibling that may call identity.
 */
export async function addNeighbours() {
  const { siblingNamespace: namespace, teams } = currentRun();
  await apply([...standIn('users', 8082), ...['stranger', 'scraper', 'caller'].map(idlePod)]);
  await kubectl(['create', 'namespace', namespace]);
  await apply([...standIn('teams', 8443, teams), ...standIn('tournaments', 8084)], { namespace });
  const ready = ['wait', 'pods', '--selector=app', '--for=condition=Ready', '--timeout=5m'];
  await kubectl(ready);
  await kubectl(ready, { namespace });
}
