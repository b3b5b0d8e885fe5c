import type { PathPattern, Segment } from './table';

export function parsePattern(text: string): PathPattern {
  const parts = text.split('/').slice(1);
  const prefix = parts.at(-1) === '**';
  return { text, prefix, segments: (prefix ? parts.slice(0, -1) : parts).map(parseSegment) };
}

function parseSegment(text: string): Segment {
  const parameter = /^\{(\w+)\}$/.exec(text)?.[1];
  return parameter === undefined ? { literal: text } : { parameter };
}
