import { checkAddress, DECOY } from './address';
import { checkInnerClocks } from './clock';
import { checkCookie } from './cookie';
import { checkMail } from './mail';
import { findingsIn } from './report';
import { checkTls } from './tls';

const fixes = (results) => findingsIn([results].flat()).map(({ fix }) => fix);
const containing = (fix) => (fix ? [expect.stringContaining(fix)] : []);

describe('the address, seen from 192.168.1.5', () => {
  const ME = '181.50.1.2';
  test.each([
    ['right, behind NAT', ME, [DECOY, ME, '10.42.0.9'], undefined],
    ['right, on the same network', '192.168.1.5', [DECOY, '192.168.1.5', '10.42.0.9'], undefined],
    ['right, from a proxy that writes ports', ME, [DECOY, `${ME}:5123`, '10.42.0.9'], undefined],
    ['right, over IPv6', '2800:e2::1', ['[2800:E2:0::1]:5123', '10.42.0.9'], undefined],
    ['too few hops', '10.0.0.3', [DECOY, ME, '10.0.0.3', '10.42.0.9'], 'trustedProxyHops: 2'],
    ['too few, behind a public proxy', '104.16.0.1', [DECOY, ME, '104.16.0.1', '10.42.0.9'], 'trustedProxyHops: 2'],
    ['too many hops', DECOY, [DECOY, ME, '10.42.0.9'], 'trustedProxyHops: 1'],
    ['too many, behind a proxy that drops the header', '10.42.0.9', [ME, '10.42.0.9'], 'trustedProxyHops: 1'],
    ['lost by a proxy on this machine', '10.42.0.1', ['10.42.0.1', '192.168.1.5'], 'keep the address'],
    ['lost before the first proxy', '10.42.0.1', ['10.42.0.1', '10.42.0.9'], 'keep the address'],
  ])('%s', (_, address, forwardedFor, fix) => {
    expect(fixes(checkAddress({ address, forwardedFor, localAddresses: ['127.0.0.1', '192.168.1.5'] }))).toEqual(
      containing(fix),
    );
  });

  test("--client-address settles whether an address is ours or a proxy's", () => {
    const seenAs = (address, clientAddress) =>
      fixes(checkAddress({ address, forwardedFor: [address, '10.42.0.9'], clientAddress }));
    expect(seenAs('172.18.0.1', '172.18.0.1')).toEqual([]);
    expect(seenAs('104.16.0.1', ME)).toEqual(containing('keep the address'));
  });
});

test.each([
  ['https://api.uni.edu.co', 'https://copa.uni.edu.co', 'Secure; SameSite=Strict', undefined],
  ['https://api.uni.edu.co', 'https://otra.edu.co', 'Secure; SameSite=Strict', 'cookieSameSite'],
  ['https://api.vercel.app', 'https://copa.vercel.app', 'Secure; SameSite=Lax', 'cookieSameSite'],
  ['https://api.vercel.app', 'https://copa.vercel.app', 'Secure; SameSite=None', undefined],
  ['https://api.uni.edu.co', 'http://copa.uni.edu.co', 'Secure; SameSite=Strict', 'cookieSameSite'],
  ['http://10.0.0.1', 'http://10.9.0.1', 'SameSite=Strict', 'cookieSameSite'],
  ['http://127.0.0.1:8080', 'http://localhost:5173', 'Secure; SameSite=Strict', undefined],
  ['https://api.uni.edu.co', 'https://copa.uni.edu.co', 'SameSite=Strict', 'cookieSecure: true'],
  ['https://api.uni.edu.co', 'https://copa.uni.edu.co', 'Secure; Domain=uni.edu.co', 'rewriting'],
])('the cookie of %s for %s, with %s', (url, origin, attributes, fix) => {
  const headers = { 'set-cookie': ['balancer=1', `refresh_token=x; Path=/; HttpOnly; ${attributes}`] };
  expect(fixes(checkCookie(new URL(url), { headers }, [origin]))).toEqual(containing(fix));
});

test('plain HTTP is a finding anywhere but on this machine', () => {
  expect(fixes(checkTls(new URL('http://localhost.uni.edu.co'), {}))).toEqual(containing('https'));
  expect(fixes(checkTls(new URL('http://[::1]:8080'), {}))).toEqual([]);
});

test('a slow answer is no skew, but a time outside the request is', () => {
  const reply = { sentAt: 100_000, receivedAt: 130_000 };
  const skews = (time, databaseAheadMs) =>
    findingsIn(checkInnerClocks({ time: new Date(time).toISOString(), databaseAheadMs }, reply)).map(
      ({ message }) => message,
    );
  expect(skews(101_000, 40)).toEqual([]);
  expect(skews(190_000, -9000)).toEqual([expect.stringContaining('60 s ahead'), expect.stringContaining('9 s behind')]);
});

test('mail that is stuck and links to another address are findings, and no mail at all is not', () => {
  const url = new URL('https://api.uni.edu.co');
  expect(fixes(checkMail(url, { mail: null, publicUrl: null }))).toEqual([]);
  expect(
    fixes(checkMail(url, { mail: { problem: null, oldestAgeSeconds: 900 }, publicUrl: 'https://old.uni.edu.co' })),
  ).toEqual([...containing('MAIL_FROM'), ...containing('PUBLIC_URL')]);
});
