import { createHash, generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import express from 'express';
import jwt from 'jsonwebtoken';

export const TENANT = '11111111-2222-3333-4444-555555555555';

/** An OIDC provider on loopback that signs whatever claims a test gives it, which no real one would. */
export async function startProvider() {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const grants = new Map();
  const app = express();
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const base = `http://127.0.0.1:${server.address().port}`;
  const issuer = `${base}/${TENANT}/v2.0`;

  app.get(`/${TENANT}/v2.0/.well-known/openid-configuration`, (_, response) =>
    response.json({
      issuer,
      authorization_endpoint: `${base}/authorize`,
      token_endpoint: `${base}/token`,
      jwks_uri: `${base}/keys`,
    }),
  );
  app.get('/keys', (_, response) => response.json({ keys: [publicKey.export({ format: 'jwk' })] }));
  app.post('/token', express.urlencoded(), ({ body }, response) => {
    const { challenge, claims, key = privateKey } = grants.get(body.code) ?? {};
    grants.delete(body.code);
    if (createHash('sha256').update(body.code_verifier).digest('base64url') !== challenge)
      return response.status(400).json({ error: 'invalid_grant' });
    const id_token = jwt.sign({ iss: issuer, aud: 'techcup', ...claims }, key, { algorithm: 'RS256', expiresIn: 600 });
    response.json({ id_token, access_token: 'unused', token_type: 'Bearer' });
  });

  return {
    environment: { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: 'techcup', OIDC_CLIENT_SECRET: 'a secret' },
    /** Plays the person signing in at the address, and gives the path to which the browser is sent back. */
    approve(address, claims, key = undefined) {
      const asked = Object.fromEntries(new URL(address).searchParams);
      const code = randomUUID();
      grants.set(code, { challenge: asked.code_challenge, claims: { nonce: asked.nonce, ...claims }, key });
      return `${new URL(asked.redirect_uri).pathname}?${new URLSearchParams({ code, state: asked.state })}`;
    },
    close: () => server.close().closeAllConnections(),
  };
}
