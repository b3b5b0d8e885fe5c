import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

// Node reads certificates but cannot write one, and the tests should need no program but kubectl.
function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.from([tag, ...size, ...body]);
}

const sequence = (...parts) => der(0x30, ...parts);
const objectId = (hex) => der(0x06, Buffer.from(hex, 'hex'));
const utcTime = (ms) => der(0x17, new Date(ms).toISOString().replace(/^\d\d|[-:T]|\.\d+/g, ''));
const DAY_MS = 86_400_000;

/** A certificate for this DNS name that is its own CA, and its key, as PEM text. */
export function selfSigned(host, days = 90) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = sequence(objectId('2a8648ce3d040302'));
  const name = sequence(der(0x31, sequence(objectId('550403'), der(0x0c, 'TechCup test'))));
  const alternativeName = sequence(objectId('551d11'), der(0x04, sequence(der(0x82, host))));
  const version3 = der(0xa0, der(0x02, [2]));
  const serial = der(0x02, [1]);
  const validity = sequence(utcTime(Date.now() - DAY_MS), utcTime(Date.now() + days * DAY_MS));
  const subjectKey = publicKey.export({ type: 'spki', format: 'der' });
  const extensions = der(0xa3, sequence(alternativeName));
  const signed = sequence(version3, serial, ecdsaWithSha256, name, validity, name, subjectKey, extensions);
  const signature = der(0x03, [0], sign('sha256', signed, privateKey));
  return {
    cert: new X509Certificate(sequence(signed, ecdsaWithSha256, signature)).toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
  };
}
