import ipaddr from 'ipaddr.js';
import { resultsOf, type Result } from './report';

const { ok, finding } = resultsOf('address');

/** Sent as X-Forwarded-For. It is reserved for documentation, so a gateway that reports it believes its clients. */
export const DECOY = '192.0.2.77';

const KEEP_IT =
  'Make each proxy in front of the gateway keep the address and append to X-Forwarded-For: docs/deploy.md has the setting for each controller.';

function canonical(entry: string): string {
  const address = /^\[(.+)]|^([\d.]+):\d+$/.exec(entry)?.slice(1).join('') ?? entry;
  return ipaddr.isValid(address) ? ipaddr.process(address).toString() : address;
}

const isPublic = (address: string) => ipaddr.isValid(address) && ipaddr.process(address).range() === 'unicast';

interface Sighting {
  /** What throttles and the audit log use. */
  address: string;
  /** As it reached identity: each proxy, and the gateway last, has appended the address that called it. */
  forwardedFor: string[];
  /** All of this machine's: a proxy on the same machine may write any of them for loopback. */
  localAddresses: string[];
  /** What the person says that this machine looks like from outside. */
  clientAddress?: string;
}

export function checkAddress({ address, forwardedFor, localAddresses, clientAddress }: Sighting): Result {
  const callers = forwardedFor.slice(forwardedFor.lastIndexOf(DECOY) + 1).map(canonical);
  const own = (clientAddress ? [clientAddress] : localAddresses).map(canonical);
  if (own.includes(address)) return ok(`This machine is seen as ${address}.`);

  // If the decoy has gone, the gateway's caller is a proxy, even one on this machine.
  const candidates = forwardedFor.includes(DECOY) ? callers : callers.slice(0, -1);
  // Behind NAT, our own address is the first public one that a proxy saw.
  const position = candidates.findIndex((caller) => own.includes(caller) || (!clientAddress && isPublic(caller)));
  const setHops = (first: number) => `Set \`trustedProxyHops: ${callers.length - 1 - first}\`.`;
  if (address === DECOY) {
    return finding('A client can make its address up, and so escape the throttles.', setHops(Math.max(position, 0)));
  }
  if (callers[position] === address) {
    return ok(`This machine is seen as ${address}. To be sure that this is no proxy's, pass --client-address.`);
  }
  const shared = `This machine is seen as ${address}, so everyone shares one address in the throttles and the audit log.`;
  if (position >= 0) return finding(shared, setHops(position));
  return finding(shared, `${KEEP_IT} If it is the address of this machine's NAT, pass it as --client-address.`);
}
