import { HEADERS, TRUSTED_HEADER_PREFIXES } from '../../common/headers';

export type Direction = 'request' | 'response';

interface Reservation {
  names: RegExp;
  only?: Direction;
  fix: string;
}

const RESERVED: Reservation[] = [
  {
    names: new RegExp(`^(${TRUSTED_HEADER_PREFIXES.join('|')})`),
    fix: 'Remove it: services trust this header because only the gateway sets it.',
  },
  { names: /_/, fix: 'Write hyphens: some servers read a name with underscores as another header.' },
  { names: /[^a-z0-9-]|^$/, fix: 'Write a name of letters, digits and hyphens.' },
  {
    names: /^(authorization|proxy-authorization|cookie|origin)$/,
    only: 'request',
    fix: 'Remove it: services tell by this header who is calling, so it must be the client’s own.',
  },
  {
    names: new RegExp(`^(host$|forwarded$|x-real-ip$|${HEADERS.requestId}$|x-forwarded-|x-envoy-)`),
    fix: 'Remove it: this header belongs to the proxy.',
  },
  {
    names:
      /^(content-length|content-encoding|transfer-encoding|connection|proxy-connection|keep-alive|te|trailer|upgrade|expect)$/,
    fix: 'Remove it: this header says how a message travels, and a fixed value would break that.',
  },
  {
    names: /^access-control-/,
    only: 'response',
    fix: 'Remove it: CORS is the gateway’s, and its origins are in settings.ts.',
  },
  { names: /^set-cookie$/, only: 'response', fix: 'Remove it: it would replace the refresh cookie and any other.' },
];

/** Undefined where a route may set the header. */
export function headerNameFix(name: string, direction: Direction): string | undefined {
  return RESERVED.find(({ names, only = direction }) => only === direction && names.test(name.toLowerCase()))?.fix;
}
