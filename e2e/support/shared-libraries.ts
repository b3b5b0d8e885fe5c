import { runInThisContext } from 'node:vm';

/**
 * Jest would load these anew for each test file, and run them cold. A worker loads them once instead, outside the
 * sandbox. List none whose state a test changes, and none that looks at the prototypes of our objects, as Express,
 * supertest and cdk8s do.
 */
const SHARED = [
  '@simplewebauthn/server',
  'express-openapi-validator',
  'js-yaml',
  'jsonwebtoken',
  'mailparser',
  'nodemailer',
  'pg',
  'sequelize',
  'smtp-server',
  'tldts',
  'zod',
];

const worker = runInThisContext('globalThis');
const requireInWorker = worker.process.getBuiltinModule('node:module').createRequire(__filename);
for (const name of SHARED) jest.doMock(name, () => requireInWorker(name));

// The sandbox has classes of its own, and what those libraries give or take must be recognised on both sides.
globalThis.Date = worker.Date;
const isInstance = Function.prototype[Symbol.hasInstance];
for (const type of [Error, Promise]) {
  Object.defineProperty(type, Symbol.hasInstance, {
    value(candidate) {
      return isInstance.call(this, candidate) || (this === type && candidate instanceof worker[type.name]);
    },
  });
}
