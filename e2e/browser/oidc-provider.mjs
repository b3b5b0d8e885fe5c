// A real OIDC provider, in which any name and password sign in. Arguments: its port, and the gateway's PUBLIC_URL.
import Provider from 'oidc-provider';

const [port, publicUrl] = process.argv.slice(2);

const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [
    { client_id: 'techcup', client_secret: 'a secret', redirect_uris: [`${publicUrl}/identity/oidc/callback`] },
  ],
  pkce: { required: () => true },
  claims: { email: ['email', 'email_verified'], profile: ['name'] },
  findAccount: (_, id) => ({
    accountId: id,
    claims: () => ({ sub: id, email: `${id}@example.edu`, email_verified: true, name: 'Inés Muñoz' }),
  }),
});

// Its sample pages would fetch a font from the internet.
provider.use(async (context, next) => {
  await next();
  context.set('content-security-policy', "style-src 'unsafe-inline'");
});
provider.listen(Number(port), '127.0.0.1');
