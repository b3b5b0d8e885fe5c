import { z } from 'zod';

export interface ClientCredentials {
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
}

/** Microsoft 365 is the mail service that takes client credentials, and this is its name for SMTP. */
const SCOPE = 'https://outlook.office365.com/.default';
const TIMEOUT_MS = 8000;
const RENEW_EARLY_MS = 60_000;

const answerSchema = z.object({ access_token: z.string(), expires_in: z.coerce.number().catch(300) });

export async function fetchAccessToken({ tokenUrl, clientId, clientSecret }: ClientCredentials) {
  const form = { grant_type: 'client_credentials', client_id: clientId, client_secret: clientSecret, scope: SCOPE };
  const response = await fetch(tokenUrl, {
    method: 'POST',
    body: new URLSearchParams(form),
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const answer = answerSchema.safeParse(await response.json().catch(() => undefined));
  if (!answer.success) throw new Error(`SMTP_OAUTH_TOKEN_URL answered ${response.status}, with no token`);
  return { token: answer.data.access_token, expiresAt: Date.now() + answer.data.expires_in * 1000 - RENEW_EARLY_MS };
}
