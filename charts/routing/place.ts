export interface Place {
  file: string;
  line: number;
  column: number;
}

const FRAME = /^\s+at (?:async )?(?:[^(/\\]* \()?(.+):(\d+):(\d+)\)?$/gm;

export function placesInStack(stack = ''): Place[] {
  return Array.from(stack.matchAll(FRAME), ([, file = '', line, column]) => ({
    file,
    line: Number(line),
    column: Number(column),
  }));
}

export function placeOfCaller(callee: (...args: never[]) => unknown): Place | undefined {
  const holder: { stack?: string } = {};
  Error.captureStackTrace(holder, callee);
  return placesInStack(holder.stack)[0];
}

export const formatPlace = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;
