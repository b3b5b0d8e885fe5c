import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

export function isPortFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, LOOPBACK, () => server.close(() => resolve(true)));
  });
}

// Holding the UDP port of the same number keeps this and any other stack on the machine from choosing it again.
function reserve(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = createSocket('udp4').unref();
    socket.once('error', () => socket.close(() => resolve(false))).bind(port, LOOPBACK, () => resolve(true));
  });
}

/** Picks from below the ephemeral range, where no outgoing connection can take the port before its server binds it. */
export async function freePort(): Promise<number> {
  for (;;) {
    // `fetch` refuses port 10080.
    const port = randomInt(10_100, 32_000);
    if ((await reserve(port)) && (await isPortFree(port))) return port;
  }
}

export async function answersOk(url: string): Promise<boolean> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(2_000) });
    await response.arrayBuffer();
    return response.ok;
  } catch {
    return false;
  }
}
