import { createHash, createPublicKey, type KeyObject } from 'node:crypto';
import type { AcceptedKeys } from '../common/revocations';
import { keyId, looksLikeHs256, verifyBearer, type Verification } from '../common/tokens';
import type { AskIdentity } from './feed-client';

const UNAVAILABLE = { fault: 'auth_unavailable' } as const;

/** The keys whose tokens pass: those that identity's feed names. Under RS256 there are no `secrets`. */
export class TrustedKeys {
  #keys: readonly KeyObject[];
  #followed: string | undefined;
  #mustAskAboutHs256 = false;
  #mark = '';

  constructor(
    private readonly secrets: readonly KeyObject[],
    private readonly askIdentity: AskIdentity,
  ) {
    this.#keys = secrets;
  }

  /** Envoy forgets everything when this changes, so a withdrawn key's tokens do not outlive it. */
  get mark(): string {
    return this.#mark;
  }

  follow(accepted: AcceptedKeys = { publicKeys: [], secretIds: this.secrets.map(keyId) }): void {
    const text = JSON.stringify(accepted);
    if (text === this.#followed) return;
    const secrets = accepted.secretIds.length > 0 ? this.secrets : [];
    this.#keys = [...secrets, ...accepted.publicKeys.map((pem) => createPublicKey(pem))];
    this.#mustAskAboutHs256 = accepted.secretIds.length > 0 && secrets.length === 0;
    const ids = [...this.#keys.map(keyId), ...(this.#mustAskAboutHs256 ? accepted.secretIds : [])];
    this.#mark = createHash('sha256').update(ids.sort().join()).digest('hex').slice(0, 16);
    this.#followed = text;
  }

  async verify(
    authorization: string,
    nowMs: number,
  ): Promise<Verification | (typeof UNAVAILABLE & { claims?: undefined })> {
    // Only around a switch of algorithm, while tokens of both kinds are about.
    if (this.#mustAskAboutHs256 && looksLikeHs256(authorization)) {
      const mark = this.#mark;
      const verification = await this.askIdentity(authorization).catch(() => UNAVAILABLE);
      // An answer from before a key was withdrawn must not be remembered under the new mark.
      return mark === this.#mark ? verification : this.verify(authorization, nowMs);
    }
    const verification = verifyBearer(authorization, this.#keys, nowMs);
    return verification.fault === 'invalid_token' && this.#followed === undefined ? UNAVAILABLE : verification;
  }
}
