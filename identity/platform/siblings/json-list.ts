const [QUOTE, BACKSLASH, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = Buffer.from('"\\{}[]');

/** Gives each object of a JSON array to `onItem`, holding only one at a time. Throws unless the array is whole. */
export async function readJsonList(
  body: AsyncIterable<Uint8Array>,
  { maxItemBytes, onItem }: { maxItemBytes: number; onItem: (item: unknown) => void },
): Promise<void> {
  let [depth, inString, escaped] = [0, false, false];
  let begun: Uint8Array = Buffer.alloc(0);
  for await (const chunk of body) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (escaped) escaped = false;
      else if (byte === QUOTE) inString = !inString;
      else if (inString) escaped = byte === BACKSLASH;
      else if (byte === OPEN_OBJECT && depth === 0) throw new Error('The answer is no list');
      else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        if (++depth === 2) start = at;
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        if (--depth === 0) return;
        if (depth > 1) continue;
        onItem(JSON.parse(Buffer.concat([begun, chunk.subarray(start, at + 1)]).toString()));
        begun = Buffer.alloc(0);
      }
    }
    if (depth > 1) begun = Buffer.concat([begun, chunk.subarray(start)]);
    if (begun.length > maxItemBytes) throw new Error('An item of the list is too large');
  }
  throw new Error('The answer is no whole list');
}
