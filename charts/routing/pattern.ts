import { plainForm } from './look-alikes';
import { segmentsOf } from './request-path';
import { canonicalSegment } from './spelling';
import type { PathPattern, Segment } from './table';

const PARAMETER = /^\{([\w-]+)\}$/;

/** What is left of ñ when Windows-1252 is read as UTF-8, or the other way round. */
const GARBLED = /\uFFFD|[ÂÃ][\u0080-\u00bf‘’“š‰œ]/;

/** These bound the work of checking a table. */
const MAX_SEGMENTS = 32;
const MAX_LENGTH = 500;

export function parsePattern(text: string): PathPattern {
  const parts = segmentsOf(text);
  const prefix = parts.at(-1) === '**';
  return { text, prefix, segments: (prefix ? parts.slice(0, -1) : parts).map(parseSegment) };
}

function parseSegment(text: string): Segment {
  const parameter = PARAMETER.exec(text)?.[1];
  return parameter === undefined ? { literal: canonicalSegment(text) } : { parameter };
}

/** Undefined for a parameter, and past a pattern's end. */
export const literalOf = (segment: Segment | undefined): string | undefined =>
  segment && 'literal' in segment ? segment.literal : undefined;

/** `path` is canonical segments. A loose pattern's trailing slash is left to `formsOf`. */
export function takesPath({ segments, prefix, loose }: PathPattern, path: readonly string[]): boolean {
  if (prefix ? path.length < segments.length : path.length !== segments.length) return false;
  return segments.every((segment, at) => {
    const [literal, sent = ''] = [literalOf(segment), path[at]];
    if (literal === undefined) return sent !== '';
    return loose ? plainForm(literal) === plainForm(sent) : literal === sent;
  });
}

/** How to mend a pattern that no request could match, or that would not mean what it seems to. */
export function patternFix(text: string): string | undefined {
  const { segments } = parsePattern(text);
  const written = segmentsOf(text).filter((_, at) => literalOf(segments[at]) !== undefined);
  const anyWritten = (rule: RegExp) => written.some((segment) => rule.test(segment));
  const anySpelling = (rule: RegExp) => written.some((segment) => rule.test(canonicalSegment(segment)));

  if (!text.startsWith('/')) return 'Start it with a slash, and leave out the host.';
  if (text.length > MAX_LENGTH || segments.length > MAX_SEGMENTS)
    return `Keep it within ${MAX_LENGTH} characters and ${MAX_SEGMENTS} segments.`;
  if (GARBLED.test(text)) return 'Type it again and save as UTF-8: a character in it was read in the wrong encoding.';
  if (/[?#]/.test(text)) return 'Leave out the query and the fragment: only the path is matched.';
  if (text.includes('//')) return 'Write one slash: the gateway merges repeated ones before it matches.';
  if (anyWritten(/\*/)) return 'Write {name} for any one segment, or end it in /** for all below.';
  if (anyWritten(/[{}]|^:/)) return 'Write a parameter as a whole segment, like /teams/{id}/logo.';
  if (anyWritten(/^\s|\s$|\p{C}/u) || anySpelling(/%[01]|%7F/))
    return 'Remove the invisible character, or the space at the edge of a segment.';
  if (anySpelling(/^\.\.?$/)) return 'Leave out . and .. segments: the gateway resolves them before it matches.';
  if (anyWritten(/;/) || anySpelling(/%2F|%5C/))
    return 'Remove the semicolon, backslash or escaped slash: the gateway refuses such requests.';
  return undefined;
}
