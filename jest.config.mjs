import { availableParallelism } from 'node:os';

const swc = (parser) => [
  '@swc/jest',
  { jsc: { target: 'es2022', parser, transform: { react: { runtime: 'automatic', importSource: 'preact' } } } },
];

const ESM_ONLY = 'openid-client|oauth4webapi|jose';

export const compilation = {
  transform: {
    '\\.ts$': swc({ syntax: 'typescript' }),
    '\\.tsx$': swc({ syntax: 'typescript', tsx: true }),
    [`/node_modules/(${ESM_ONLY})/.+\\.js$`]: swc({ syntax: 'ecmascript' }),
  },
  transformIgnorePatterns: [`/node_modules/(?!(${ESM_ONLY})/)`],
  moduleNameMapper: { '^techcup-gateway$': '<rootDir>/charts/index.ts' },
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/.techcup/'],
};

export default {
  ...compilation,
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/e2e/(browser|cluster|observability/prometheus)/'],
  globalSetup: '<rootDir>/e2e/support/global-setup.ts',
  globalTeardown: '<rootDir>/e2e/support/global-teardown.ts',
  setupFiles: ['<rootDir>/e2e/support/shared-libraries.ts'],
  // Tests also wait, so one more than the cores keeps those busy. The limit is PostgreSQL's max_connections.
  maxWorkers: Math.min(availableParallelism() + 1, 6),
  testTimeout: 60_000,
  coverageProvider: 'v8',
  coverageReporters: ['lcov', 'text-summary'],
  collectCoverageFrom: ['{charts,cli,common,ext-authz,identity}/**/*.{ts,tsx}', '!**/*.test.ts', '!**/testing/**'],
};
