import { createHash } from 'node:crypto';
import ipaddr from 'ipaddr.js';
import { hashToken } from '../sessions/tokens';

/** An IPv6 customer gets a whole /64, so it counts as one address. */
function network(address: string): string {
  if (!ipaddr.IPv6.isValid(address)) return address;
  const prefix = ipaddr.IPv6.parse(address).parts.slice(0, 4);
  return `${prefix.map((part) => part.toString(16)).join(':')}::/64`;
}

// Emails that the database's email_key takes for one must share their buckets.
function digest(email: string): string {
  const folded = email.trim().normalize('NFC').toLowerCase().replaceAll('ς', 'σ');
  return createHash('sha256').update(folded).digest('hex').slice(0, 32);
}

/** The names under which attempts are counted. All that concern an email start with that email's own. */
export const buckets = {
  email: (email: string) => `email:${digest(email)}`,
  emailAtAddress: ({ email, address }: { email: string; address: string }) =>
    `${buckets.email(email)}@${network(address)}`,
  device: ({ email, device }: { email: string; device: string }) => `${buckets.email(email)}#${hashToken(device)}`,
  /** Not among the email's own, which a password reset clears. */
  codes: (userId: string, isKnownDevice: boolean) => `codes:${userId}:${isKnownDevice ? 'known' : 'other'}`,
  address: (address: string) => `address:${network(address)}`,
  registrations: (address: string) => `register:${network(address)}`,
  resetRequests: (address: string) => `forgot:${network(address)}`,
  changes: (userId: string) => `changes:${userId}`,
  handouts: (userId: string) => `handouts:${userId}`,
};
