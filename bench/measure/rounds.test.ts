import { interleave, median, percentile, ratios, spread } from './rounds';

test('percentiles order by value, and interpolate', () => {
  expect(median([100, 9, 20])).toBe(20);
  expect(median([4, 1, 3, 2])).toBe(2.5);
  expect(percentile([0, 100], 0.99)).toBe(99);
  expect(median([])).toBeNaN();
});

test('the spread of a few values is half their range, as a share of the median', () => {
  expect(spread([90, 100, 130])).toBe(0.2);
});

// The ranks are those of the sign test, from the binomial distribution.
test.each([
  [11, 2],
  [21, 6],
  [41, 14],
])('the spread of %i values reaches from rank %i at one end to the same at the other', (count, rank) => {
  const middle = (count + 1) / 2;
  expect(spread(Array.from({ length: count }, (_, n) => count - n))).toBe((middle - rank) / middle);
});

test('a round in which the whole machine was slow does not change a ratio', () => {
  expect(ratios([6, 3, 6], [10, 5, 10])).toEqual([0.6, 0.6, 0.6]);
});

test('contenders take turns, and each round starts with another', async () => {
  let turn = 0;
  const next = async () => ++turn;
  expect(await interleave(3, { a: next, b: next, c: next })).toEqual({ a: [1, 6, 8], b: [2, 4, 9], c: [3, 5, 7] });
});
