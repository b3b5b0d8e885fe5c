import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { rootCertificates } from 'node:tls';
import { z } from 'zod';
import { backendAt, type Backend } from '../../charts/envoy/options';
import type { Upstream } from '../../charts/routing/upstream';
import { serve, type RunningServer } from '../../common/server';
import { origin, readSettings } from '../../common/settings';
import { standIn } from '../stand-in/stand-in';
import type { Workspace } from '../workspace';
import { dataFolder } from './data-folder';
import { LOOPBACK } from './ports';

export type Sibling = Pick<Upstream, 'name' | 'urlSetting'>;

/** Finds each sibling at the URL in its setting, and plays it with a stand-in where that is unset. */
export class Siblings {
  readonly #standIns = new Map<string, RunningServer>();

  constructor(
    private readonly workspace: Workspace,
    private readonly onStandIn: (sibling: Sibling) => void,
  ) {}

  async url(sibling: Sibling): Promise<string> {
    const { name, urlSetting } = sibling;
    const given = readSettings(z.object({ [urlSetting]: origin.optional() }), this.workspace.environment)[urlSetting];
    if (given) return given;
    let server = this.#standIns.get(name);
    if (!server) {
      server = await serve(standIn(name, dataFolder(this.workspace)), { host: LOOPBACK, port: 0 });
      this.#standIns.set(name, server);
      this.onStandIn(sibling);
    }
    return `http://${LOOPBACK}:${server.port}`;
  }

  async backend(sibling: Sibling): Promise<Backend> {
    return backendAt(await this.url(sibling), () => this.trustedCertificates());
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#standIns.values()].map((server) => server.close()));
  }

  /** A file of what identity's own calls trust: Node's roots, and those of NODE_EXTRA_CA_CERTS. */
  trustedCertificates(): string {
    const { NODE_EXTRA_CA_CERTS } = this.workspace.environment;
    const extra = NODE_EXTRA_CA_CERTS ? [readFileSync(resolve(this.workspace.cwd, NODE_EXTRA_CA_CERTS), 'utf8')] : [];
    const file = join(dataFolder(this.workspace), 'trusted-certificates.pem');
    writeFileSync(file, [...rootCertificates, ...extra].join('\n'));
    return file;
  }
}
