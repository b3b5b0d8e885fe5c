import { z } from 'zod';
import { internalSecret, listOf, origin, readSettings, serviceSettings } from './settings';

const schema = z.object({ ...serviceSettings, INTERNAL_SECRET: internalSecret, ORIGINS: listOf(origin).default([]) });
const GOOD = { JWT_SECRET: 'ñ'.repeat(16), INTERNAL_SECRET: '%"# sixteen bytes' };

test('every missing setting is named at once, and an empty one counts as missing', () => {
  expect(() => readSettings(schema, { JWT_SECRET: '' })).toThrow('JWT_SECRET is required\nINTERNAL_SECRET is required');
});

test.each([
  ['JWT_SECRET', 'x'.repeat(31)],
  ['JWT_SECRET', `${'x'.repeat(32)}\n`],
  ['JWT_EXTRA_SECRETS', `${'x'.repeat(32)},weak`],
  ['INTERNAL_SECRET', 'weak'],
  ['INTERNAL_SECRET', 'a secret that ends in a space '],
  ['INTERNAL_SECRET', 'a secret with an ñ in it'],
  ['OPERATIONS_PORT', 'tcp://10.0.0.1:9090'],
  ['OPERATIONS_PORT', '65536'],
  ['DRAIN_MS', '1e3'],
  ['LOG_LEVEL', 'loud'],
  ['ORIGINS', 'https://*.x.co'],
  ['ORIGINS', 'localhost:5173'],
  ['ORIGINS', 'https://x.co/app'],
])('%s=%j stops the program with its name, and without its value', (name, value) => {
  const read = () => readSettings(schema, { ...GOOD, [name]: value });
  expect(read).toThrow(new RegExp(`^${name} must`));
  expect(read).not.toThrow(value);
});

test('origins are spelt as a browser spells them', () => {
  const { ORIGINS } = readSettings(schema, { ...GOOD, ORIGINS: ' HTTPS://X.co:443/ , http://localhost:5173,' });
  expect(ORIGINS).toEqual(['https://x.co', 'http://localhost:5173']);
});

test('a key with a comma or an outer space stays whole in a JSON array', () => {
  const keys = [`${'x'.repeat(32)},${'y'.repeat(32)}`, ` ${'z'.repeat(32)} `];
  expect(readSettings(schema, { ...GOOD, JWT_EXTRA_SECRETS: JSON.stringify(keys) }).JWT_EXTRA_SECRETS).toEqual(keys);
});
