import base from '../../jest.config.mjs';

// Apart from `npm test`, because these need `prometheus` and `promtool` on the PATH.
export default {
  ...base,
  rootDir: '../..',
  testMatch: ['<rootDir>/e2e/observability/prometheus/*.test.ts'],
  testPathIgnorePatterns: [],
  testTimeout: 120_000,
};
