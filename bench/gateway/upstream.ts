import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startChild } from '../../cli/local/child';
import { answersOk, freePort, LOOPBACK } from '../../cli/local/ports';
import { findTool } from '../measure/machine';
import type { Run } from '../system/run';
import type { Target } from './wrk';

/** nginx with a fixed answer, which is several times faster than any gateway in front of it. */
export async function startUpstream({ folder, environment, keep }: Run): Promise<Target> {
  const address = `${LOOPBACK}:${await freePort()}`;
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path .;`);
  const config = join(folder, 'nginx.conf');
  writeFileSync(
    config,
    `daemon off; master_process off; pid nginx.pid;
     events { worker_connections 4096; }
     http {
       access_log off; keepalive_requests 1000000000; default_type application/json; ${temporaryPaths.join(' ')}
       server { listen ${address}; return 200 '{"id":7,"name":"Los Compiladores","captainId":42}'; }
     }`,
  );
  const args = ['-p', folder, '-c', config, '-e', 'stderr'];
  const nginx = keep(startChild({ name: 'nginx', command: findTool('nginx', environment), args }));
  const url = `http://${address}`;
  await nginx.waitUntil(() => answersOk(url));
  return { url, processes: [nginx], checksTokens: false };
}
