import { Readable } from 'node:stream';
import fc from 'fast-check';
import { readJsonList } from './json-list';

async function read(text, chunkBytes = 3) {
  const [bytes, chunks, items] = [Buffer.from(text), [], []];
  for (let at = 0; at < bytes.length; at += chunkBytes) chunks.push(bytes.subarray(at, at + chunkBytes));
  await readJsonList(Readable.from(chunks), { maxItemBytes: 10_000, onItem: (item) => items.push(item) });
  return items;
}

test('any list of objects reads as JSON.parse reads it, wherever it is cut', async () => {
  const tricky = fc.string({ unit: fc.constantFrom(...'"\\{}[],ñ😀') });
  const lists = fc.array(fc.dictionary(tricky, fc.oneof(tricky, fc.jsonValue({ maxDepth: 2 }))));
  const property = fc.asyncProperty(lists, fc.integer({ min: 1, max: 200 }), async (list, chunkBytes) => {
    const text = JSON.stringify(list, null, 1);
    expect(await read(text, chunkBytes)).toEqual(JSON.parse(text));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each(['', '<html>', '{"content":[]}', '[{"id":1}', '[{"id":}]', `[{"a":"${'x'.repeat(11_000)}"}]`])(
  'what is no whole list of small items is refused (%#)',
  (text) => expect(read(text)).rejects.toThrow(),
);
