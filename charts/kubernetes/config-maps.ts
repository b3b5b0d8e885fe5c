import { createHash } from 'node:crypto';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { UsageError } from '../../common/settings';
import { CA_FILE, metadata } from './names';

/** `kubectl apply` copies an object, as JSON, into an annotation of at most 256 KiB. */
const PIECE_BYTES = 240 * 1024;

interface Files {
  /** Of the volume, and the start of the ConfigMap's. */
  name: string;
  component: string;
  data: Record<string, string>;
}

/**
 * The ConfigMap is named after its contents. A change is thus a rollout, which never touches a running pod, and
 * `kubectl rollout undo` finds the old contents again.
 */
export function configVolume(scope: Construct, { name, component, data }: Files): kplus.Volume {
  const hash = createHash('sha256').update(JSON.stringify(data)).digest('hex').slice(0, 10);
  const configMap = new kplus.ConfigMap(scope, name, {
    metadata: metadata(`${name}-${hash}`, component),
    immutable: true,
    data,
  });
  return kplus.Volume.fromConfigMap(scope, `${name}-volume`, configMap, { name });
}

/** Each bundle has a ConfigMap of its own, since two large ones would not fit into one. */
export function caMount(scope: Construct, bundle: Omit<Files, 'data'> & { folder: string; ca: string }) {
  const { name, component, folder, ca } = bundle;
  if (pieces(ca).length > 1) {
    throw new UsageError(
      `The certificates for ${folder} are more than the ${PIECE_BYTES / 1024} KiB that kubectl can apply. ` +
        'Give `ca` only the CA that signed the server, or the bundle of its region.',
    );
  }
  return { path: folder, volume: configVolume(scope, { name, component, data: { [CA_FILE]: ca } }), readOnly: true };
}

/** Cuts text, between lines, into as few pieces as fit a ConfigMap each. */
export function pieces(text: string): string[] {
  const finished: string[] = [];
  let piece = '';
  let bytes = 0;
  for (const line of text.split(/(?<=\n)/)) {
    const cost = annotationBytes(line);
    if (piece && bytes + cost > PIECE_BYTES) {
      finished.push(piece);
      [piece, bytes] = ['', 0];
    }
    piece += line;
    bytes += cost;
  }
  return [...finished, piece];
}

// Go's JSON spells these three with six characters each.
const annotationBytes = (text: string) => Buffer.byteLength(JSON.stringify(text).replace(/[<>&]/g, '\\u0000')) - 2;
