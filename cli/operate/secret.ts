import { OURS } from '../../charts/kubernetes/names';
import type { Cluster, Resource } from './cluster';

export type Values = Record<string, string | undefined>;

interface Stored extends Resource {
  data?: Values;
}

export interface Secret {
  name: string;
  values: Values;
  /** The controller that writes it, if one does. */
  owner: string | undefined;
  /** An undefined value removes its key. Fails if someone else has written the Secret since it was read. */
  write(changes: Values): Promise<void>;
}

const recode = (values: Values, from: BufferEncoding, to: BufferEncoding): Values =>
  Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, value && Buffer.from(value, from).toString(to)]),
  );

/** One that does not exist is empty, and is made by the first write. */
export async function openSecret(cluster: Cluster, name: string): Promise<Secret> {
  let stored = await cluster.find<Stored>(`secret/${name}`);
  const [owner] = stored?.metadata.ownerReferences ?? [];
  return {
    name,
    owner: owner && `${owner.kind} ${owner.name}`,
    get values() {
      return recode(stored?.data ?? {}, 'base64', 'utf8');
    },
    // Not a patch, which kubectl quotes in its errors.
    async write(changes) {
      const base = stored ?? { apiVersion: 'v1', kind: 'Secret', metadata: { name, labels: OURS } };
      const next = JSON.stringify({ ...base, data: { ...stored?.data, ...recode(changes, 'utf8', 'base64') } });
      const answer = await cluster.kubectl([stored ? 'replace' : 'create', '--filename=-', '--output=json'], next);
      stored = JSON.parse(String(answer)) as Stored;
    },
  };
}
