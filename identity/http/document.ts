import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';

export const METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;

export interface Operation {
  operationId: string;
  /** Empty on a public operation. Absent, the document's own applies, which asks for a bearer. */
  security?: unknown[];
  parameters?: unknown[];
  requestBody?: unknown;
  'x-admin-only'?: boolean;
}

export interface ApiDocument {
  paths: Record<string, Partial<Record<(typeof METHODS)[number], Operation>>>;
}

/** A fresh copy each time, in which no node is shared, because the validator rewrites the one that it is given. */
export function loadDocument(): ApiDocument {
  const parsed = load(readFileSync(join(__dirname, '..', 'openapi.yaml'), 'utf8'));
  return JSON.parse(JSON.stringify(parsed)) as ApiDocument;
}
