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
  /** Of our own socket. */
  localAddress?: string;
  /** What the person says that this machine looks like from outside. */
  clientAddress?: string;
}

export function checkAddress({ address, forwardedFor, localAddress = '', clientAddress }: Sighting): Result {
  const callers = forwardedFor.slice(forwardedFor.lastIndexOf(DECOY) + 1).map(canonical);
  const own = canonical(clientAddress ?? localAddress);
  if (address === own) return ok(`This machine is seen as ${address}.`);

  // Behind NAT, our own address is the first public one that a proxy saw.
  const position = callers.includes(own) || clientAddress ? callers.lastIndexOf(own) : callers.findIndex(isPublic);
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
