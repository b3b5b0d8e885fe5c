import { getDomain } from 'tldts';

/** What SameSite compares: a.example.edu and b.example.edu are one site, a.vercel.app and b.vercel.app two. */
export function siteOf(url: string): string {
  const { hostname } = new URL(url);
  return getDomain(hostname, { allowPrivateDomains: true }) ?? hostname;
}
