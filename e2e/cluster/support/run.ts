import { randomBytes } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { VERSION } from '../../../common/version';
import { selfSigned } from './certificate';

/** What one run of the tests is made of. docs/contributing.md lists the variables. */
export function planRun(context) {
  const { IMAGE, INGRESS_ADDRESS, INGRESS_CLASS, TRUSTED_PROXY_HOPS, CLIENT_ADDRESS } = process.env;
  const { GATEWAY, GATEWAY_URL, PREVIOUS_RELEASE, PREVIOUS_IMAGE } = process.env;
  const [gatewayNamespace, gatewayName] = GATEWAY?.split('/') ?? [];
  const namespace = `techcup-test-${randomBytes(3).toString('hex')}`;
  const siblingNamespace = `${namespace}-siblings`;
  const host = `${namespace}.example`;
  const teamsHost = `teams.${siblingNamespace}.svc.cluster.local`;
  return {
    context,
    namespace,
    siblingNamespace,
    folder: mkdtempSync(join(tmpdir(), 'techcup-cluster-')),
    image: IMAGE || `techcup-gateway:${VERSION}`,
    ingress: { host, url: `https://${INGRESS_ADDRESS || '127.0.0.1'}`, className: INGRESS_CLASS, ...selfSigned(host) },
    gateway: GATEWAY && {
      parentRef: { namespace: gatewayNamespace, name: gatewayName },
      url: GATEWAY_URL || 'http://127.0.0.1',
    },
    previous: PREVIOUS_RELEASE && { root: resolve(PREVIOUS_RELEASE), image: PREVIOUS_IMAGE },
    teams: { url: `https://${teamsHost}:8443`, ...selfSigned(teamsHost) },
    trustedProxyHops: Number(TRUSTED_PROXY_HOPS || 1),
    clientAddress: CLIENT_ADDRESS,
    admin: { email: 'admin@techcup.test', password: randomBytes(12).toString('hex') },
  };
}

// The environment is all that jest passes from its set-up to the tests.
export const shareRun = (run) => (process.env.TECHCUP_CLUSTER_RUN = JSON.stringify(run));
export const currentRun = () => JSON.parse(process.env.TECHCUP_CLUSTER_RUN);
