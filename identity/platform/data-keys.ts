import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { notConfigured, Refusal } from './refusal';

const CIPHER = 'aes-256-gcm';

/** Encrypts what must be stored and read back. `owner` names its place, so that a value copied to another row is void. */
export interface DataKeys {
  /** What the current key seals starts with this. Undefined without DATA_KEY. */
  prefix: string | undefined;
  seal(plain: string, owner: string): string;
  open(sealed: string, owner: string): string;
}

function deriveKey(secret: string) {
  const derive = (use: string, bytes: number) => Buffer.from(hkdfSync('sha256', secret, '', `techcup ${use}`, bytes));
  return { prefix: `${derive('data key id', 6).toString('hex')}.`, key: derive('data key', 32) };
}

export function createDataKeys(settings: { DATA_KEY?: string; DATA_EXTRA_KEYS: readonly string[] }): DataKeys {
  const current = settings.DATA_KEY === undefined ? undefined : deriveKey(settings.DATA_KEY);
  const all = [...(current ? [current] : []), ...settings.DATA_EXTRA_KEYS.map(deriveKey)];
  return {
    prefix: current?.prefix,

    seal(plain, owner) {
      if (!current) throw notConfigured('DATA_KEY');
      const nonce = randomBytes(12);
      const cipher = createCipheriv(CIPHER, current.key, nonce).setAAD(Buffer.from(owner));
      const text = Buffer.concat([cipher.update(plain), cipher.final()]);
      return current.prefix + Buffer.concat([nonce, cipher.getAuthTag(), text]).toString('base64url');
    },

    open(sealed, owner) {
      const known = all.find(({ prefix }) => sealed.startsWith(prefix));
      if (!known) {
        const cause = new Error(`Neither DATA_KEY nor DATA_EXTRA_KEYS holds the key of ${owner}`);
        throw new Refusal('service_unavailable', { cause });
      }
      const bytes = Buffer.from(sealed.slice(known.prefix.length), 'base64url');
      const decipher = createDecipheriv(CIPHER, known.key, bytes.subarray(0, 12), { authTagLength: 16 });
      decipher.setAAD(Buffer.from(owner)).setAuthTag(bytes.subarray(12, 28));
      return Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString();
    },
  };
}
