import { memoryPlan } from './overload';

const MIB = 1024 * 1024;
const plan = (mebibytes, concurrency, rememberDecisions = true) =>
  memoryPlan({ memoryBytes: mebibytes * MIB, concurrency, rememberDecisions });

test('each worker takes its memory of decisions off the heap, unless there is none', () => {
  expect(plan(512, 2).heapBytes - plan(512, 8).heapBytes).toBe(6 * 49_000_000);
  expect(plan(512, 8).decisionsPerWorker).toBe(24_000);
  expect(plan(512, 8, false).heapBytes).toBe(480 * MIB);
});

test.each([
  [64, 2],
  [128, 2],
  [512, 16],
  [512, 256],
])('in %i MiB, %i workers remember less, so that all still fits', (mebibytes, workers) => {
  const { heapBytes, decisionsPerWorker } = plan(mebibytes, workers);
  const lua = (workers * decisionsPerWorker * 49_000_000) / 24_000;
  expect(heapBytes).toBeGreaterThanOrEqual(32 * MIB);
  expect(decisionsPerWorker).toBeGreaterThan(0);
  expect(heapBytes + lua).toBeLessThanOrEqual((mebibytes - 16) * MIB);
});
