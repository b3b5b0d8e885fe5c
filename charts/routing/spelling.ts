// An upstream decodes a path before it looks at it, so `(`, `%28`, `ñ`, `%C3%B1` and `%c3%b1` are spellings of two
// characters. A route takes them all: otherwise another spelling of a protected path could reach a later, public route.

const SENT_AS_IT_IS = /[\w.~!$&'()*+,:=@[\]-]/;

/** Envoy decodes the escapes of these before it matches, so they have one spelling. */
export const UNRESERVED = /^[\w.~-]*$/;

export const escapeByte = (byte: string): string =>
  `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

export const unescapeByte = (escape: string): string => String.fromCharCode(parseInt(escape.slice(1), 16));

/** The UTF-8 bytes of a text, as one character each. */
export const bytesOf = (text: string): string => Buffer.from(text).toString('latin1');

export const decode = (segment: string) => bytesOf(segment).replace(/%[0-9a-f]{2}/gi, unescapeByte);

/** The one spelling by which segments are compared. A `%` that starts no escape means itself. */
export function canonicalSegment(segment: string): string {
  if (UNRESERVED.test(segment)) return segment;
  return decode(segment).replace(/[^]/g, (byte) => (SENT_AS_IT_IS.test(byte) ? byte : escapeByte(byte)));
}

/** A regular expression for every spelling of a segment that is left after Envoy's normalisation. */
export function spellingsOf(segment: string): string {
  return decode(segment).replace(/[^\w~-]/g, (byte, at: number, all: string) => {
    if (byte === '.') return '\\.';
    if (byte === '%' && !/^[0-9a-f]{2}/i.test(all.slice(at + 1))) return '%(?:25)?';
    const escape = escapeByte(byte).replace(/[A-F]/g, (digit) => `[${digit}${digit.toLowerCase()}]`);
    return SENT_AS_IT_IS.test(byte) ? `(?:\\${byte}|${escape})` : escape;
  });
}
