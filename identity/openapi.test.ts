import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OpenAPISchemaValidator } from 'express-openapi-validator/dist/framework/openapi.schema.validator';
import { ERRORS } from '../common/errors';
import { ROLES } from '../common/roles';
import { AUDIT_ACTIONS } from './core/audit/record';
import { loadDocument } from './http/document';

const document = loadDocument();
const { schemas } = document.components;
const manual = readFileSync(join(__dirname, '../docs/api.md'), 'utf8');
const endpoints = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([method, endpoint]) => ({
    ...endpoint,
    name: `${method.toUpperCase()} ${path.replace('/api/identity', '')}`,
  })),
);

test('openapi.yaml is valid OpenAPI', () => {
  const validator = new OpenAPISchemaValidator({ version: document.openapi, validateApiSpec: true });
  expect(validator.validate(loadDocument()).errors).toEqual([]);
});

test('it lists the error codes, roles and audit actions that the code has', () => {
  expect(schemas.Error.properties.code.enum.toSorted()).toEqual(Object.keys(ERRORS).toSorted());
  expect(schemas.Role.enum).toEqual(ROLES);
  expect(schemas.AuditAction.enum).toEqual(AUDIT_ACTIONS);
});

test('only the ways in need no bearer', () => {
  const open = endpoints.filter(({ security }) => security).map(({ name }) => name);
  expect(open.toSorted()).toEqual([
    'POST /invitations/accept',
    'POST /login',
    'POST /password/forgot',
    'POST /password/reset',
    'POST /refresh',
    'POST /register',
  ]);
});

test.each(['x-acess: [ADMIN]', 'x-access: [ADMN]', 'x-access: []', 'x-access: true'])(
  'an endpoint with %s stops the service',
  (statement) => {
    const text = readFileSync(join(__dirname, 'openapi.yaml'), 'utf8').replace('x-access: [ADMIN]', statement);
    expect(() => loadDocument(text)).toThrow('listUsers needs an x-access');
  },
);

test('docs/api.md names every endpoint', () => {
  expect(endpoints.map(({ name }) => name).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

test('what `npm run generate` writes is up to date', () => {
  const { stderr, status } = spawnSync(process.execPath, ['scripts/generate.mjs', '--check'], {
    cwd: join(__dirname, '..'),
    encoding: 'utf8',
  });
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
});
