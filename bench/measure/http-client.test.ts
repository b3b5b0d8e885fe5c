import { serve } from '../../common/server';
import { httpClient } from './http-client';

test('a refusal fails the benchmark instead of counting as a request', async () => {
  const server = await serve((_, response) => response.writeHead(401).end('no'), { host: '127.0.0.1', port: 0 });
  const client = httpClient(`http://127.0.0.1:${server.port}/api`);
  try {
    await expect(client.send({ path: '/me' })).rejects.toThrow('GET /me answered 401: no');
    await expect(client.send({ path: '/me', expect: [401] })).resolves.toMatchObject({ status: 401, body: 'no' });
  } finally {
    await client.stop();
    await server.close();
  }
});
