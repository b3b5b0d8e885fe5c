import { serve } from '../common/server';
import { feedClient } from './feed-client';

async function readFrom(listener) {
  const server = await serve(listener, { host: '127.0.0.1', port: 0 });
  try {
    return await feedClient({ url: `http://127.0.0.1:${server.port}`, credential: 'c' })({
      cursor: 'a&b',
      timeoutMs: 1_000,
    });
  } finally {
    await server.close();
  }
}

test('it sends its cursor and its credential', async () => {
  const page = await readFrom(({ url, headers }, response) =>
    response.end(JSON.stringify({ entries: [], cursor: `${url} ${headers.authorization}`, reset: false, more: false })),
  );
  expect(page.cursor).toBe('/revocations?cursor=a%26b Bearer c');
});

test.each([
  ['refuses', (_, response) => response.writeHead(503).end('{}'), /503/],
  ['never answers', () => {}, /no answer/],
  ['stops in mid-answer', (_, response) => response.write('{"entries":['), /no answer|aborted/],
  ['answers with something else', (_, response) => response.end('{"entries":[{"kind":"user"}]}'), /userId/],
])('a feed that %s is a failure, not an empty page', async (_, listener, reason) => {
  await expect(readFrom(listener)).rejects.toThrow(reason);
});

test('while its first three connections hang, as at a frozen replica, a fourth gets the page', async () => {
  const hung = [];
  const page = await readFrom(({ socket }, response) => {
    if (hung.length < 3) hung.push(socket);
    else response.end(JSON.stringify({ entries: [], cursor: 'healthy', reset: false, more: false }));
  });
  expect(page.cursor).toBe('healthy');
  expect(new Set(hung).size).toBe(3);
  expect(hung.filter((socket) => !socket.destroyed)).toEqual([]);
});
