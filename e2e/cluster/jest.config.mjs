import { compilation } from '../../jest.config.mjs';

export default {
  ...compilation,
  rootDir: '../..',
  // The upgrade needs a deployment of the previous release, and the others one of this.
  testMatch: [`<rootDir>/e2e/cluster/${process.env.PREVIOUS_RELEASE ? 'upgrade' : '!(upgrade)'}.test.ts`],
  globalSetup: '<rootDir>/e2e/cluster/support/global-setup.ts',
  globalTeardown: '<rootDir>/e2e/cluster/support/global-teardown.ts',
  // The tests share one deployment, and each leaves it as it found it.
  maxWorkers: 1,
  testTimeout: 600_000,
  verbose: true,
};
