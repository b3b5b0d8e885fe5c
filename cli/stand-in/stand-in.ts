import type { IncomingMessage, RequestListener } from 'node:http';
import { join } from 'node:path';
import { HEADERS } from '../../common/headers';
import { sendJson } from '../../common/server';
import { teamsRules } from './teams';
import { usersRules } from './users';

export interface Received {
  method: string;
  /** With its query. */
  path: string;
  headers: IncomingMessage['headers'];
  bodyBytes: number;
}

export interface Call {
  method: string;
  path: string;
  /** The body, where it is a JSON object. */
  json: Record<string, unknown>;
  echo: { standIn: string; received: Received };
}

/** Answers the calls that identity relies on. Everything else is echoed. */
export type Rules = (call: Call) => { status: number; body: unknown } | undefined;

const RULES: Partial<Record<string, (file?: string) => Rules>> = { users: usersRules, teams: teamsRules };
const LARGEST_JSON = 64 * 1024;

/** Plays a sibling service. It checks no secret and no role. Given a folder, it keeps its profiles there. */
export function standIn(name: string, folder?: string): RequestListener {
  const rules = RULES[name]?.(folder && join(folder, `stand-in-${name}.jsonl`));
  return (request, response) => {
    const chunks: Buffer[] = [];
    let bodyBytes = 0;
    request.on('data', (chunk: Buffer) => {
      bodyBytes += chunk.length;
      if (bodyBytes <= LARGEST_JSON) chunks.push(chunk);
    });
    request.on('end', () => {
      const { method = '', url = '' } = request;
      const path = url.split('?')[0] ?? '';
      if (path.endsWith('/v3/api-docs')) return sendJson(response, 200, openApi(name));
      const echo = { standIn: name, received: { method, path: url, headers: withoutSecret(request), bodyBytes } };
      const answer = rules?.({ method, path, json: parseObject(Buffer.concat(chunks)), echo });
      sendJson(response, answer?.status ?? 200, answer?.body ?? echo);
    });
  };
}

const withoutSecret = ({ headers }: IncomingMessage) =>
  HEADERS.internalSecret in headers ? { ...headers, [HEADERS.internalSecret]: '(hidden)' } : headers;

function parseObject(body: Buffer): Record<string, unknown> {
  try {
    return { ...(JSON.parse(body.toString()) as object) };
  } catch {
    return {};
  }
}

const openApi = (name: string) => ({
  openapi: '3.0.3',
  info: { title: `${name} (stand-in)`, version: '0', description: 'Echoes what it receives.' },
  paths: {},
});
