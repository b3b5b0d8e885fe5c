// What an upstream may read as the same request. A route with `roles` or `deny` takes all of it, because the route
// below it is usually a wider one to the same upstream. `plainForm` and `lookAlikesOf` say the same in two ways, one
// for the commands and one for Envoy.
import { bytesOf, canonicalSegment, decode, spellingsOf } from './spelling';
import type { PathPattern, RouteTable } from './table';

/** Spring trims a path variable before it converts it, and takes every space out of a number. */
const SPACES = /[\t-\r ]/g;
const SPACES_AT_THE_EDGES = /^[\t-\r ]+|[\t-\r ]+$/g;
const ANY_SPACES = '(?:%20|%0[9a-dA-D])*';

/** As Spring reads one: with a sign and leading zeros, or in hexadecimal. */
const NUMBER = /^(?:\+?(\d+)|(?:0x|#)([\da-f]+))$/i;

/** In UTF-8, a letter of ASCII, or a character of two bytes, as the Latin, Greek and Cyrillic letters are. */
const LETTER = /([a-zA-Z]|[\xc2-\xdf][\x80-\xbf])/g;

/** The lower-case form first. A letter whose two cases do not lead to each other, such as ß, has one. */
function casesOf(bytes: string): string[] {
  const letter = Buffer.from(bytes, 'latin1').toString();
  const [lower, upper] = [letter.toLowerCase(), letter.toUpperCase()];
  const paired = lower !== upper && lower.toUpperCase() === upper && upper.toLowerCase() === lower;
  const cases = [bytesOf(lower), bytesOf(upper)];
  return paired && cases.every((one) => one.length === bytes.length) ? cases : [bytes];
}

const encode = (bytes: string) => canonicalSegment(Buffer.from(bytes, 'latin1').toString('hex').replace(/../g, '%$&'));

/** The one form that a canonical segment shares with all its look-alikes. */
export function plainForm(segment: string): string {
  if (/^(?:[a-z][a-z\d-]*|[1-9]\d*|)$/.test(segment)) return segment;
  const bytes = decode(segment);
  const [number, decimal, hexadecimal = ''] = NUMBER.exec(bytes.replace(SPACES, '')) ?? [];
  if (number) return BigInt(decimal ?? `0x${hexadecimal}`).toString();
  const trimmed = bytes.replace(SPACES_AT_THE_EDGES, '') || ' ';
  return encode(trimmed.replace(LETTER, (letter) => casesOf(letter)[0] ?? letter));
}

export const isNumber = (segment: string): boolean => /^\d+$/.test(plainForm(segment));

/** A regular expression for every segment with the same plain form, in every spelling. */
export function lookAlikesOf(segment: string): string {
  if (segment === '') return '';
  const plain = plainForm(segment);
  if (plain === '%20') return `(?:%20|%0[9a-dA-D])${ANY_SPACES}`;
  return `${ANY_SPACES}${isNumber(plain) ? numerals(BigInt(plain)) : inAnyCase(decode(plain))}${ANY_SPACES}`;
}

function numerals(number: bigint): string {
  const digits = (radix: number) => Array.from(number.toString(radix), inAnyCase).join(ANY_SPACES);
  const zeros = `${ANY_SPACES}(?:0${ANY_SPACES})*`;
  return `(?:(?:\\+|%2[bB])?${zeros}${digits(10)}|(?:0${ANY_SPACES}[xX]|%23)${zeros}${digits(16)})`;
}

function inAnyCase(bytes: string): string {
  const spelt = (part: string) => spellingsOf(encode(part));
  const letter = (part: string) => `(?:${casesOf(part).map(spelt).join('|')})`;
  // `split` puts what it captures at the odd places.
  return bytes
    .split(LETTER)
    .map((part, at) => (at % 2 === 1 ? letter(part) : spelt(part)))
    .join('');
}

/** The pattern, and for a loose one its twin with or without the trailing slash. */
export function formsOf(pattern: PathPattern): PathPattern[] {
  const { text, segments, prefix, loose } = pattern;
  if (!loose || prefix || text === '/') return [pattern];
  const twin = text.endsWith('/')
    ? { text: text.slice(0, -1), segments: segments.slice(0, -1) }
    : { text: `${text}/`, segments: [...segments, { literal: '' }] };
  return [pattern, { ...pattern, ...twin }];
}

/** Some frameworks let these turn a POST into a DELETE. They are dropped once a route guards only some methods. */
export function methodOverrideHeaders({ routes }: Pick<RouteTable, 'routes'>): string[] {
  const guardsAMethod = routes.some(({ methods, paths }) => methods && paths.some(({ loose }) => loose));
  return guardsAMethod ? ['x-http-method-override', 'x-http-method', 'x-method-override'] : [];
}
