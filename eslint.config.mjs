import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import jest from 'eslint-plugin-jest';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/testing/**/*.ts', 'e2e/**/*.ts'];
const FOLDERS = ['bench', 'charts', 'cli', 'common', 'e2e', 'ext-authz', 'identity'];
const MAY_IMPORT = { common: [], charts: ['common'], 'ext-authz': ['common'], identity: ['common'] };

const restrict = (folder, patterns) => ({
  files: [`${folder}/**/*.{ts,tsx}`],
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

function outside(folder) {
  const allowed = MAY_IMPORT[folder];
  const others = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const message = `${folder}/ may import ${allowed.join(', ') || 'no other folder'}.`;
  return { regex: `^(\\.\\./)+(${others.join('|')})(/|$)`, message };
}

const boundaries = Object.keys(MAY_IMPORT).map((folder) => restrict(folder, [outside(folder)]));

// From the top. Each layer imports only those below it, and no feature imports another.
const LAYERS = ['pages', 'features', 'http', 'core', 'platform'];
const layers = LAYERS.map((layer, index) => {
  const above = [...LAYERS.slice(0, index), 'service$', 'handlers$'].join('|');
  const patterns = [
    outside('identity'),
    { regex: `^(\\.\\./)+(${above})(/|$)`, message: `identity's imports go downwards: ${LAYERS.join(', ')}.` },
    ...(layer === 'features' ? [{ regex: '^\\.\\./[^.]', message: 'No feature imports another: use core.' }] : []),
  ];
  return restrict(`identity/${layer}`, patterns);
});

export default defineConfig(
  { ignores: ['dist', 'coverage', '.techcup', 'identity/http/api.d.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: [...TESTS, '**/main.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Only main.ts reads the environment: pass settings in.' },
      ],
    },
  },
  boundaries,
  layers,
  { files: ['**/*.browser.js'], languageOptions: { globals: globals.browser } },
  {
    files: TESTS,
    extends: [typescript.configs.recommended, jest.configs['flat/recommended']],
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      'jest/expect-expect': ['error', { assertFunctionNames: ['expect', 'expect*', '**.expect', 'fc.assert'] }],
      'jest/no-disabled-tests': 'error',
    },
  },
);
