import { version } from '../package.json';
import { VERSION } from './version';

test('the version that the gateway reports is the package’s', () => {
  expect(VERSION).toBe(version);
});
