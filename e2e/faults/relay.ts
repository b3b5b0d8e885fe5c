import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Puts a TCP relay between ext-authz and identity's feed. Like a Service, it gives each connection the next replica. */
export function useFeedRelay(system) {
  const sockets = new Set();
  let state = 'open';
  let connections = 0;

  const track = (socket) => {
    sockets.add(socket);
    return socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
  };
  const server = createServer((client) => {
    track(client);
    if (state === 'cut') client.resetAndDestroy();
    if (state !== 'open') return;
    const { port } = new URL(system.identities[connections++ % system.identities.length].operationsUrl);
    const upstream = track(connect(port, '127.0.0.1')).on('error', () => client.destroy());
    client.pipe(upstream).pipe(client);
  });

  const relay = {
    cut() {
      state = 'cut';
      for (const socket of sockets) socket.destroy();
    },
    /** Connections stay open and carry nothing, in either direction, ever again. */
    goSilent() {
      state = 'silent';
      for (const socket of sockets) socket.unpipe();
    },
    /** For new connections only. */
    mend() {
      state = 'open';
    },
  };

  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const REVOCATION_FEED_URL = `http://127.0.0.1:${server.address().port}`;
    await Promise.all(system.extAuthzs.map((replica) => replica.restart({ REVOCATION_FEED_URL })));
  });
  afterEach(relay.mend);
  afterAll(() => {
    server.close();
    relay.cut();
  });
  return relay;
}
