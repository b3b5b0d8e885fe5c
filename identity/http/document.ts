import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { z } from 'zod';
import { ERRORS } from '../../common/errors';
import { ROLES } from '../../common/roles';
import { AUDIT_ACTIONS } from '../core/audit/record';

const accessSchema = z.union([z.enum(['anyone', 'bearer']), z.array(z.enum(ROLES)).min(1)]);

/** OpenAPI's Operation Object. */
export interface Endpoint {
  operationId: string;
  'x-access': z.output<typeof accessSchema>;
  security?: unknown[];
  parameters?: unknown[];
  requestBody?: unknown;
  responses: Record<number, unknown>;
}

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';

export interface ApiDocument {
  paths: Record<string, Partial<Record<Method, Endpoint>>>;
  components: { schemas: { Role: object; AuditAction: object; Error: { properties: { code: object } } } };
}

export const endpointsOf = ({ paths }: ApiDocument) =>
  Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, endpoint]) => ({ path, method: method as Method, endpoint })),
  );

function completeEndpoint(endpoint: Endpoint): void {
  const { operationId, 'x-access': access, parameters, requestBody, responses } = endpoint;
  if (!accessSchema.safeParse(access).success) {
    throw new Error(`openapi.yaml: ${operationId} needs an x-access of anyone, bearer or a list of roles`);
  }
  const add = (status: number, name: string) => (responses[status] ??= { $ref: `#/components/responses/${name}` });
  if (access === 'anyone') endpoint.security = [];
  else add(401, 'Unauthorized');
  if (requestBody ?? parameters) add(400, 'BadRequest');
  if (requestBody) add(413, 'TooLarge');
  if (requestBody) add(415, 'NotJson');
  add(403, 'Forbidden');
  add(503, 'Unavailable');
}

/** A fresh copy each time, in which no node is shared, because the validator rewrites the one that it is given. */
export function loadDocument(text = readFileSync(join(__dirname, '..', 'openapi.yaml'), 'utf8')): ApiDocument {
  const document = JSON.parse(JSON.stringify(load(text))) as ApiDocument;
  for (const { endpoint } of endpointsOf(document)) completeEndpoint(endpoint);
  const { schemas } = document.components;
  Object.assign(schemas.Role, { enum: [...ROLES] });
  Object.assign(schemas.AuditAction, { enum: [...AUDIT_ACTIONS] });
  Object.assign(schemas.Error.properties.code, { enum: Object.keys(ERRORS) });
  return document;
}
