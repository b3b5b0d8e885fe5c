import { END_SESSIONS } from '../../charts/kubernetes/restore-sql';
import { openCluster, type ClusterOptions } from './cluster';
import { withLocalConnection } from './connection';
import { findIdentity, inIdentity } from './deployments';
import type { Terminal } from './terminal';

/** The second half of a restore, for a database that something else has restored. */
export async function endSessions(request: ClusterOptions & { local?: boolean }, { say, confirm }: Terminal) {
  function ask(where: string): Promise<void> {
    say(`This ends every session, access token and link in ${where}, and drops the mail that is waiting.`);
    return confirm('Log everyone out?');
  }
  if (request.local) {
    await withLocalConnection(request, async ({ where, pool, transaction }) => {
      await ask(where);
      await transaction((transaction) => pool.query(END_SESSIONS, { transaction }));
    });
  } else {
    const cluster = await openCluster(request);
    await findIdentity(cluster);
    await ask(cluster.where);
    await inIdentity(cluster, ['restore', '--local', '--sessions-only', '--yes']);
  }
  say('Done. Everyone must log in again.');
}
