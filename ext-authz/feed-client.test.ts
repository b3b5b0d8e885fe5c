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
