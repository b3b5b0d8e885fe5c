import { IDENTITY } from '../../charts/kubernetes/names';
import { END_SESSIONS } from '../../charts/kubernetes/restore-sql';
import { openCluster, type ClusterOptions } from './cluster';
import { withLocalConnection } from './connection';
import { findIdentity, inIdentity, settle } from './deployments';
import { acceptRetiredDataKeys } from './rotation/data';
import type { Terminal } from './terminal';

/** The second half of a restore, for a database that something else has restored. */
export async function endSessions(request: ClusterOptions & { local?: boolean }, terminal: Terminal) {
  const { say, confirm } = terminal;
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
    await acceptRetiredDataKeys(cluster, terminal);
    say('Replacing the pods of identity, for tables or data keys of an earlier day…');
    await cluster.kubectl(['rollout', 'restart', `deployment/${IDENTITY}`]);
    await settle(cluster, IDENTITY);
  }
  say('Done. Everyone must log in again.');
}
