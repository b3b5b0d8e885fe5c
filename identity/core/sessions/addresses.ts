import type { Context } from '../context';

const ENOUGH_PEOPLE = 20;

/** The one address of the latest sessions, if they are many people's: a proxy is then likely to hide the real ones. */
async function clientsLookAlike({ database }: Pick<Context, 'database'>): Promise<string | undefined> {
  const [alike] = await database.select<{ address: string }>(
    `SELECT min(ip_address) AS address
     FROM (SELECT user_id, ip_address FROM sessions ORDER BY expires_at DESC LIMIT 200) latest
     HAVING count(DISTINCT ip_address) = 1 AND count(DISTINCT user_id) >= ${ENOUGH_PEOPLE}`,
  );
  return alike?.address;
}

/** A check to repeat, which warns once about each such address. */
export function addressWatch(context: Pick<Context, 'database' | 'log'>): () => Promise<void> {
  let known: string | undefined;
  return async () => {
    const address = await clientsLookAlike(context);
    if (address !== undefined && address !== known) {
      context.log.warn(
        { event: 'clients_look_alike', address },
        'all clients seem to have one address, so they share its throttles: see trustedProxyHops, and whether each proxy passes X-Forwarded-For on',
      );
    }
    known = address;
  };
}
