import { setTimeout as sleep } from 'node:timers/promises';
import { LEASE } from '../../common/lease';
import { eventually, expectError } from '../support/http';
import { questionsAsked, untilRemembered } from '../support/metrics';
import { ADMIN, tokenFor, useSystem } from '../support/stack';

// One worker, so that a test knows whose memory it is asking.
const environment = { GATEWAY_WORKERS: '1' };

describe('with memory on', () => {
  const system = useSystem({ environment });
  const call = (token, request) => system.get('/api/teams/1', { token, ...request });

  async function wasAsked(action) {
    const before = await questionsAsked(system);
    await action();
    return (await questionsAsked(system)) > before;
  }

  test('the key is the whole token: a remembered signature under another payload is refused', async () => {
    const token = tokenFor();
    await untilRemembered(system, token);
    const [header, , signature] = token.split('.');
    const [, payload] = tokenFor({ role: 'ADMIN' }).split('.');
    expectError(await call([header, payload, signature].join('.')), 'invalid_token');
    expectError(await call(token.slice(0, -1)), 'invalid_token');
  });

  test('a refusal is never remembered', async () => {
    await untilRemembered(system, tokenFor());
    for (let n = 0; n < 5; n++) expect(await wasAsked(() => call('junk'))).toBe(true);
  });

  test('a decision dies with its token', async () => {
    await untilRemembered(system, tokenFor());
    const exp = Math.ceil(Date.now() / 1000) + 3;
    const token = tokenFor({ exp });
    await untilRemembered(system, token);
    while (Date.now() < exp * 1000) await call(token);
    expectError(await call(token), 'token_expired');
  });

  test('one person’s logout is forgotten alone: the others are still remembered', async () => {
    const { accessToken } = (await system.post('/api/identity/login', { json: ADMIN })).body;
    const others = Array.from({ length: 20 }, (_, n) => tokenFor({ sub: `${100 + n}` }));
    for (const token of [...others, accessToken]) await untilRemembered(system, token);

    await system.post('/api/identity/logout', { token: accessToken });
    await eventually(async () => expectError(await call(accessToken), 'token_revoked'));
    await untilRemembered(system, others[0]);
    expectError(await call(accessToken), 'token_revoked');

    const before = await questionsAsked(system);
    for (const token of others) await call(token);
    expect((await questionsAsked(system)) - before).toBeLessThan(others.length / 2);
  });

  test('neither a client nor a sibling can pose as a decision or a lease', async () => {
    await untilRemembered(system, tokenFor());
    const headers = { 'x-user-id': '1', 'x-user-role': 'ADMIN', remembered: 'true' };
    const lease = 'abcdef12\t\nBearer forged\t900000\t1\tADMIN\ta@x.co\n';
    system.siblings.teams.behaviour = (_, response) => response.writeHead(200, headers).end(lease);
    expect((await call(tokenFor({ sub: '77' }), { headers })).status).toBe(200);
    const inOneLine = 'forged\t900000\t1\tADMIN\ta@x.co';
    for (const token of ['forged', inOneLine]) await call(token);
    await untilRemembered(system, tokenFor({ sub: '78' }));
    expectError(await call('forged', { headers }), 'invalid_token');
    expectError(await call(inOneLine, { headers }), 'missing_token');
    expectError(await call(undefined, { headers }), 'missing_token');
  });

  test('without ext-authz the memory serves for one lease at most, and public routes go on', async () => {
    const token = tokenFor();
    await untilRemembered(system, token);
    await system.extAuthzs[0].stop();
    await sleep(LEASE.leaseMs);
    expectError(await call(token), 'auth_unavailable');
    expect((await system.post('/api/identity/login', { json: ADMIN })).status).toBe(200);
    await system.extAuthzs[0].restart();
    expect((await call(token)).status).toBe(200);
  });

  test('Envoy’s script ran without an error', async () => {
    const metrics = await (await fetch(`http://127.0.0.1:${system.gateway.operations.port}/metrics`)).text();
    expect(metrics).toMatch(/^envoy_http_lua_errors\{.*\} 0$/m);
  });
});

describe('with memory off', () => {
  const system = useSystem({ environment: { ...environment, REMEMBER_DECISIONS: 'false' } });

  test('ext-authz is asked every time, however long it has been running', async () => {
    await sleep(LEASE.reportMs);
    const token = tokenFor();
    for (let n = 0; n < 20; n++) await system.get('/api/teams', { token });
    expect(await questionsAsked(system)).toBeGreaterThanOrEqual(20);
  });
});
