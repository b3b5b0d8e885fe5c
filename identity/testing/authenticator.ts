import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const sha256 = (data) => createHash('sha256').update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString('base64url');
const [PRESENT, VERIFIED, HAS_KEY] = [0x01, 0x04, 0x40];

/** One passkey, which keeps no counter, as those that phones sync. It answers options, as JSON, like a browser would. */
export function newAuthenticator(ownOrigin, id = randomBytes(16)) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const head = (flags) => Buffer.concat([sha256(new URL(ownOrigin).hostname), Buffer.from([flags, 0, 0, 0, 0])]);
  const clientData = (type, options, origin = ownOrigin) =>
    JSON.stringify({ type, challenge: JSON.parse(options).challenge, origin });
  const credential = (response) => JSON.stringify({ id: text(id), rawId: text(id), type: 'public-key', response });

  return {
    id,
    create(options, { format = 'none', statement = new Map() } = {}) {
      const { x, y } = publicKey.export({ format: 'jwk' });
      const bytes = (coordinate) => new Uint8Array(Buffer.from(coordinate, 'base64url'));
      const key = isoCBOR.encode(
        new Map([
          [1, 2],
          [3, -7],
          [-1, 1],
          [-2, bytes(x)],
          [-3, bytes(y)],
        ]),
      );
      const authData = new Uint8Array(
        Buffer.concat([
          head(PRESENT | VERIFIED | HAS_KEY),
          Buffer.alloc(16),
          Buffer.from([id.length >> 8, id.length & 255]),
          id,
          key,
        ]),
      );
      const attestation = isoCBOR.encode(
        new Map([
          ['fmt', format],
          ['attStmt', statement],
          ['authData', authData],
        ]),
      );
      return credential({
        clientDataJSON: text(clientData('webauthn.create', options)),
        attestationObject: text(attestation),
      });
    },
    get(options, { origin = ownOrigin, verified = true } = {}) {
      const [data, client] = [head(PRESENT | (verified ? VERIFIED : 0)), clientData('webauthn.get', options, origin)];
      const signature = sign('sha256', Buffer.concat([data, sha256(client)]), privateKey);
      return credential({ clientDataJSON: text(client), authenticatorData: text(data), signature: text(signature) });
    },
  };
}
