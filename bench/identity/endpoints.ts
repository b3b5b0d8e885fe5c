import type { HttpClient } from '../measure/http-client';
import { adminBearer, bearerOf, emailOf, firstRefreshTokenOf, PASSWORD } from '../system/people';

/** Who makes the n-th call. */
export type Choose = (n: number) => number;

export type EndpointCall = () => Promise<unknown>;

/** Makes a call that acts for the next person each time. */
export function inTurn(choose: Choose, act: (person: number) => Promise<unknown>): EndpointCall {
  let n = 0;
  return () => act(choose(n++));
}

export const passwordLogins = (identity: HttpClient, choose: Choose): EndpointCall =>
  inTurn(choose, (person) =>
    identity.send({ method: 'POST', path: '/login', json: { email: emailOf(person), password: PASSWORD } }),
  );

export const lookUps = (identity: HttpClient, choose: Choose): EndpointCall =>
  inTurn(choose, (person) => identity.send({ path: '/me', headers: { authorization: bearerOf(person) } }));

/** Nobody may be chosen twice. */
export const logouts = (identity: HttpClient, choose: Choose): EndpointCall =>
  inTurn(choose, (person) =>
    identity.send({ method: 'POST', path: '/logout', headers: { authorization: bearerOf(person) }, expect: [204] }),
  );

export function refreshes(identity: HttpClient, choose: Choose): EndpointCall {
  const cookies = new Map<number, string | undefined>();
  return inTurn(choose, async (person) => {
    const cookie = cookies.get(person) ?? `refresh_token=${firstRefreshTokenOf(person)}`;
    const { headers } = await identity.send({ method: 'POST', path: '/refresh', headers: { cookie } });
    cookies.set(person, headers['set-cookie']?.[0]?.split(';')[0]);
  });
}

const AUDIT_PAGE = 50;

/** Full pages of logins, from anywhere in the log: a person's number is about the id of their row. */
export function auditPages(identity: HttpClient, choose: Choose): EndpointCall {
  const headers = { authorization: adminBearer() };
  return inTurn(choose, (person) => {
    const cursor = Math.max(person, 2 * AUDIT_PAGE);
    return identity.send({ path: `/audit-logs?action=LOGIN&limit=${AUDIT_PAGE}&cursor=${cursor}`, headers });
  });
}
