export const compilation = {
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }] },
  moduleNameMapper: { '^techcup-gateway$': '<rootDir>/charts/index.ts' },
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/.techcup/'],
};

export default {
  ...compilation,
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/e2e/(browser|cluster)/'],
  globalSetup: '<rootDir>/e2e/support/global-setup.ts',
  globalTeardown: '<rootDir>/e2e/support/global-teardown.ts',
  testTimeout: 60_000,
  coverageProvider: 'v8',
  coverageReporters: ['lcov', 'text-summary'],
  collectCoverageFrom: ['{charts,cli,common,ext-authz,identity}/**/*.ts', '!**/*.test.ts', '!**/testing/**'],
};
