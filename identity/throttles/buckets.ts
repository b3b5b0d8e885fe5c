import { createHash } from 'node:crypto';
import ipaddr from 'ipaddr.js';

/** An IPv6 customer gets a whole /64, so it counts as one address. */
function network(address: string): string {
  if (!ipaddr.IPv6.isValid(address)) return address;
  const prefix = ipaddr.IPv6.parse(address).parts.slice(0, 4);
  return `${prefix.map((part) => part.toString(16)).join(':')}::/64`;
}

// Letter by letter, as the database's email_key does: on a whole word, toLowerCase treats a final sigma differently.
function digest(email: string): string {
  const folded = Array.from(email.trim().normalize('NFC'), (letter) => letter.toLowerCase()).join('');
  return createHash('sha256').update(folded).digest('hex').slice(0, 32);
}

/** The names under which attempts are counted. All that concern an email start with that email's own. */
export const buckets = {
  email: (email: string) => `email:${digest(email)}`,
  emailAtAddress: ({ email, address }: { email: string; address: string }) =>
    `${buckets.email(email)}@${network(address)}`,
  address: (address: string) => `address:${network(address)}`,
  registrations: (address: string) => `register:${network(address)}`,
};
