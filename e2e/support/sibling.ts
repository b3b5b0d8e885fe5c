import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { standIn } from '../../cli/stand-in/stand-in';

/**
 * A stand-in that also records each request in `received`, with every value of every header. Setting `behaviour` to a
 * request listener replaces its answers.
 */
export async function startSibling(name) {
  const usual = standIn(name);
  const sibling = { name, received: [], behaviour: undefined };
  const server = createServer({ maxHeaderSize: 128 * 1024 }, (request, response) => {
    const record = { method: request.method, path: request.url, headers: { ...request.headersDistinct }, bodyBytes: 0 };
    const hash = createHash('sha256');
    request.on('data', (chunk) => {
      record.bodyBytes += chunk.length;
      hash.update(chunk);
    });
    request.on('end', () => (record.bodyHash = hash.digest('hex')));
    sibling.received.push(record);
    (sibling.behaviour ?? usual)(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(sibling, {
    server,
    url: `http://127.0.0.1:${server.address().port}`,
    last: () => sibling.received.at(-1),
    reset: () => Object.assign(sibling, { received: [], behaviour: undefined }),
    stop: () => server.close().closeAllConnections(),
  });
}
