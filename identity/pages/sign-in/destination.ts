import type { Settings } from '../../settings';
import { PATHS } from '../kit';

/** Stands for the gateway's origin, which needs no name in a redirect. */
const HERE = 'https://gateway.invalid';

export interface Destination {
  /** Empty for the gateway's own. */
  origin: string;
  path: string;
  isHostedPage: boolean;
}

/** Where a `return_to` leads, if it is a path on the gateway or an address on exactly one of the listed origins. */
export function destinationOf(
  returnTo: string | undefined,
  { PUBLIC_URL, FRONTEND_URL }: Pick<Settings, 'PUBLIC_URL' | 'FRONTEND_URL'>,
): Destination | undefined {
  const url = returnTo && /^(\/|https?:\/\/)/i.test(returnTo) ? URL.parse(returnTo, HERE) : null;
  if (!url || url.username || url.password) return undefined;
  const isHere = url.origin === HERE || url.origin === PUBLIC_URL;
  if (!isHere && !FRONTEND_URL.includes(url.origin)) return undefined;
  return {
    origin: isHere ? '' : url.origin,
    path: url.pathname + url.search + url.hash,
    isHostedPage: isHere && `${url.pathname}/`.startsWith(`${PATHS.home}/`),
  };
}
