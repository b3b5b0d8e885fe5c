import { METHODS } from 'node:http';
import { describeDestination, describeLimits } from '../../charts/routing/describe';
import { explain, type Explanation } from '../../charts/routing/explain';
import { bytesOf, escapeByte } from '../../charts/routing/spelling';
import type { TableRoute } from '../../charts/routing/table';
import { UsageError } from '../../common/settings';
import { loadRoutes, type RoutesSource } from '../project/load';
import { columns, type Report } from './report';

const ANSWERS = {
  forbidden: 'the route lets nobody pass',
  not_found: 'no route takes this request',
  invalid_path: 'an upstream could misread a path with ; # %2F %5C or %00, or with nothing but slashes',
};

const PREFLIGHT = 'With Origin and Access-Control-Request-Method it is a CORS preflight, which the gateway answers.';

export function explainRequest(request: RoutesSource & { method: string; path: string }): Report {
  const [method, target] = [readMethod(request.method), asSent(request.path)];
  const { table } = loadRoutes(request);
  const explanation = explain(table, { method, target });
  const route = table.routes.find(({ id }) => id === explanation.route);
  const rows = [
    ['Request', `${method} ${target}`],
    ...why(explanation, { method, target }),
    ...(route ? treatment(explanation, route) : []),
    ...ownAnswer(explanation),
    ...(method === 'OPTIONS' ? [['Note', PREFLIGHT]] : []),
  ];
  return { data: explanation, text: columns(rows) };
}

function readMethod(typed: string): string {
  const method = typed.toUpperCase();
  // CONNECT names a host, not a path.
  if (METHODS.includes(method) && method !== 'CONNECT') return method;
  throw new UsageError(`'${typed}' is not a method that a route can take. Write, say: routes explain GET /api/teams`);
}

/** A request line holds only visible ASCII, so every client escapes the rest. */
function asSent(typed: string): string {
  const target = typed.replace(/^https?:\/\/[^/?#]*\/?/i, '/');
  if (!target.startsWith('/')) throw new UsageError(`The path '${typed}' must start with a slash, like /api/teams.`);
  return bytesOf(target).replace(/[^!-~]/g, escapeByte);
}

function why(explanation: Explanation, { method, target }: { method: string; target: string }): string[][] {
  const { normalisedPath, route, pattern, passedOver } = explanation;
  const reasons = { method: `takes the path, but not ${method}`, later: 'would take it too, but comes later' };
  return [
    ...(normalisedPath && normalisedPath !== target.split('?')[0] ? [['Read as', normalisedPath]] : []),
    ...(route && pattern ? [['Route', `${route}, the first to take ${method} on this path, by ${pattern}`]] : []),
    ...under(
      'Not',
      passedOver.map((other) => `${other.route}, which ${reasons[other.reason]}`),
    ),
  ];
}

function treatment({ forwardedPath, headers }: Explanation, { action, roles, public: open }: TableRoute): string[][] {
  if (action.kind === 'deny') return [];
  const token = ['Token', open ? 'not needed: the route is public' : 'needed: 401 without a valid one'];
  if (action.kind !== 'forward' || !forwardedPath || !headers) return [token];
  const pairs = (values: Record<string, string>) => Object.entries(values).map((pair) => pair.join(': '));
  return [
    token,
    ...(roles ? [['Roles', `${roles.join(', ')}: 403 for any other`]] : []),
    ['Goes to', `${describeDestination(action)}, as ${forwardedPath}`],
    ['Limits', pairs(describeLimits(action)).join(', ')],
    ['Drops', headers.removed.join(', ')],
    ...under('Sets', pairs(headers.request)),
    ...under('Response', pairs(headers.response)),
  ];
}

function ownAnswer({ answer }: Explanation): string[][] {
  if (!answer) return [];
  const { status, code } = answer;
  return [['Answer', code ? `${status} ${code}: ${ANSWERS[code]}` : `${status}, from the gateway itself`]];
}

const under = (label: string, lines: string[]) => lines.map((line, at) => [at === 0 ? label : '', line]);
