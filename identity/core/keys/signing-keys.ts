import { createPublicKey, type KeyObject } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../../common/logging';
import type { AcceptedKeys } from '../../../common/revocations';
import {
  keyId,
  signAccessToken,
  verifyBearer,
  type AccessClaims,
  type Keyring,
  type Verification,
} from '../../../common/tokens';
import type { DataKeys } from '../../platform/data-keys';
import type { Select } from '../../platform/database/connection';
import { Refusal } from '../../platform/refusal';
import type { Settings } from '../../settings';
import {
  deleteExpiredKeys,
  insertKey,
  keepKeyUntil,
  makePair,
  MARGIN_MS,
  NOTICE_MS,
  openPrivateKey,
  readKeys,
  SECRET_ROW,
  type KeyRow,
} from './table';

const DAY_MS = 86_400_000;

interface Parts {
  settings: Pick<Settings, 'JWT_ALGORITHM' | 'JWT_EXPIRATION' | 'JWT_KEY_ROTATION_DAYS'>;
  secrets: Keyring;
  dataKeys: DataKeys;
  select: Select;
  now: () => number;
  log: Logger;
}

/**
 * One replica's view of the table of keys. JWT_ALGORITHM says only what this replica signs with: it accepts every key
 * in the table, so replicas with different settings serve side by side.
 */
export class SigningKeys {
  #signer: KeyObject | undefined;
  #accepted: readonly KeyObject[] = [];
  #opened = new Map<string, { publicKey: KeyObject; privateKey: KeyObject | undefined }>();
  readonly #signsWithSecret: boolean;

  constructor(private readonly parts: Parts) {
    this.#signsWithSecret = parts.settings.JWT_ALGORITHM === 'HS256';
  }

  sign(claims: AccessClaims): string {
    if (!this.#signer) throw new Refusal('service_unavailable');
    return signAccessToken(claims, [this.#signer]);
  }

  verify(authorization: string | undefined): Verification {
    return verifyBearer(authorization, this.#accepted, this.parts.now());
  }

  /** As a JSON Web Key Set. */
  keySet(): { keys: object[] } {
    const publicKeys = this.#accepted.filter(({ type }) => type === 'public');
    return {
      keys: publicKeys.map((key) => ({ ...key.export({ format: 'jwk' }), kid: keyId(key), alg: 'RS256', use: 'sig' })),
    };
  }

  /** From the table itself, so that a follower which changes replicas never goes back in time. */
  async readAccepted(): Promise<AcceptedKeys> {
    const rows = await readKeys(this.parts.select);
    return {
      publicKeys: rows.flatMap(({ publicKey }) => publicKey ?? []),
      secretIds: this.#secretsIn(rows).map(keyId),
    };
  }

  /** Resolves when this replica may sign: the others have had time to hear of its key. */
  async start(): Promise<void> {
    const waitMs = (await this.refresh()) - this.parts.now();
    if (waitMs <= 0) return;
    await sleep(Math.min(waitMs, NOTICE_MS.short));
    await this.refresh();
  }

  /** Reads the table, and does what is due in it. Gives the time from which this replica's key may sign. */
  async refresh(): Promise<number> {
    const { select, now, settings } = this.parts;
    let rows = await this.#read();
    if (await this.#addKeyIfDue(rows)) rows = await this.#read();

    const own = rows.filter((row) => this.#signerOf(row));
    const current = own.find(({ signsFrom }) => signsFrom.getTime() <= now()) ?? own.at(-1);
    if (!current) throw new Error('The new signing key was deleted at once');
    const neededUntil = now() + settings.JWT_EXPIRATION + MARGIN_MS;
    if (current.expiresAt.getTime() < neededUntil) await keepKeyUntil(select, current.id, neededUntil + MARGIN_MS);

    const kept = rows.filter((row) => row === current || row.expiresAt.getTime() >= now());
    if (kept.length < rows.length) await deleteExpiredKeys(select, now());
    this.#signer = this.#signerOf(current);
    this.#accepted = [...this.#secretsIn(kept), ...kept.flatMap(({ id }) => this.#opened.get(id)?.publicKey ?? [])];
    return current.signsFrom.getTime();
  }

  async #read(): Promise<KeyRow[]> {
    const rows = await readKeys(this.parts.select);
    const known = this.#opened;
    this.#opened = new Map();
    for (const row of rows) {
      if (row.publicKey === null) continue;
      const pair = known.get(row.id) ?? {
        publicKey: createPublicKey(row.publicKey),
        privateKey: openPrivateKey(this.parts.dataKeys, row),
      };
      this.#opened.set(row.id, pair);
    }
    return rows;
  }

  // Replicas that do this at the same moment each add a key. They then agree on one, and the others expire.
  async #addKeyIfDue(rows: KeyRow[]): Promise<boolean> {
    const { select, dataKeys, now, settings, log } = this.parts;
    const newest = rows.find((row) => this.#signerOf(row));
    if (this.#signsWithSecret) {
      if (newest) return false;
      const noticeMs = rows.length > 0 ? NOTICE_MS.short : 0;
      await insertKey(select, { id: SECRET_ROW, publicKey: null, privateKey: null }, now() + noticeMs);
      return true;
    }
    const noticeMs = newest ? NOTICE_MS.full : NOTICE_MS.short;
    if (newest && now() + noticeMs < newest.signsFrom.getTime() + settings.JWT_KEY_ROTATION_DAYS * DAY_MS) return false;
    const pair = await makePair(dataKeys);
    await insertKey(select, pair, now() + noticeMs);
    if (newest || rows.every(({ id }) => id === SECRET_ROW)) log.info({ kid: pair.id }, 'made a signing key');
    else
      log.warn(
        { kid: pair.id },
        'made a signing key, since neither DATA_KEY nor DATA_EXTRA_KEYS opens the stored ones',
      );
    return true;
  }

  #signerOf({ id }: KeyRow): KeyObject | undefined {
    if (this.#signsWithSecret) return id === SECRET_ROW ? this.parts.secrets[0] : undefined;
    return this.#opened.get(id)?.privateKey;
  }

  #secretsIn(rows: KeyRow[]): readonly KeyObject[] {
    return this.#signsWithSecret || rows.some(({ id }) => id === SECRET_ROW) ? this.parts.secrets : [];
  }
}
