import { Agent } from 'node:http';
import { send, sendRaw } from '../e2e/support/http';
import { serve } from './server';

async function start(listener) {
  const server = await serve(listener, { host: '127.0.0.1', port: 0 });
  return { server, url: `http://127.0.0.1:${server.port}` };
}

test('a request under way is answered before the server closes', async () => {
  let closed;
  const { server, url } = await start((_, response) => {
    closed = server.close();
    setTimeout(() => response.end('done'), 200);
  });
  expect((await send(url, { path: '/', agent: new Agent({ keepAlive: true }) })).text).toBe('done');
  await closed;
  await expect(send(url, { path: '/' })).rejects.toThrow('ECONNREFUSED');
});

test('a draining server still answers, and asks the client to reconnect', async () => {
  const { server, url } = await start((_, response) => response.end());
  const request = { path: '/', agent: new Agent({ keepAlive: true }) };
  expect((await send(url, request)).headers.connection).toBe('keep-alive');
  server.drain();
  expect(await send(url, request)).toMatchObject({ status: 200, headers: { connection: 'close' } });
  await server.close();
});

test('what is not HTTP is refused in our shape', async () => {
  const { server, url } = await start(() => {});
  expect((await sendRaw(url, 'hello\r\n\r\n')).body).toMatchObject({ code: 'bad_request', status: 400 });
  await server.close();
});
