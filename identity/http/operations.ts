import type { Express, Request, RequestHandler, Response } from 'express';
import { roleOf } from '../core/accounts/account';
import type { Client, Context } from '../core/context';
import { Refusal } from '../platform/refusal';
import { authenticate, type Caller } from '../core/sessions/authenticate';
import { ignoreBody, jsonBody } from './body';
import { clientOf } from './client';
import { loadDocument, METHODS, type Operation } from './document';
import { requestValidator } from './validation';

/** A request that has passed the access rules and schemas of openapi.yaml. */
export interface Call {
  request: Request;
  response: Response;
  client: Client;
  /** Only on an operation that needs a bearer. */
  caller: () => Caller;
}

/** By `operationId`. */
export type Handlers = Record<string, (call: Call) => Promise<void> | void>;

function checkAccess(context: Context, operation: Operation): RequestHandler {
  return async (request, response, next) => {
    response.locals.operation = operation.operationId;
    if (operation.security?.length !== 0) {
      const caller = await authenticate(context, request.headers.authorization);
      if (operation['x-admin-only'] && roleOf(caller.account) !== 'ADMIN') throw new Refusal('forbidden');
      response.locals.caller = caller;
    }
    next();
  };
}

function invoke(handlers: Handlers, { operationId }: Operation): RequestHandler {
  const handler = handlers[operationId];
  if (!handler) throw new Error(`openapi.yaml has the operation ${operationId}, which has no handler`);
  return (request, response) =>
    handler({ request, response, client: clientOf(request, response), caller: () => response.locals.caller as Caller });
}

/** openapi.yaml is the routing table: what it does not describe is not served. */
export function routeOperations(app: Express, context: Context, handlers: Handlers): void {
  const validate = requestValidator();
  const checkInput = ({ requestBody, parameters }: Operation) => {
    if (requestBody) return [...jsonBody(), ...validate];
    return parameters ? [ignoreBody, ...validate] : [];
  };

  for (const [path, item] of Object.entries(loadDocument().paths)) {
    const route = app.route(path.replace(/{(\w+)}/g, ':$1'));
    const allowed = METHODS.filter((method) => item[method]).map((method) => method.toUpperCase());
    route.all((request, response, next) => {
      if (!allowed.includes(request.method)) {
        response.setHeader('allow', allowed.join(', '));
        throw new Refusal('method_not_allowed');
      }
      next();
    });
    for (const method of METHODS) {
      const operation = item[method];
      if (!operation) continue;
      route[method](checkAccess(context, operation), ...checkInput(operation), invoke(handlers, operation));
    }
  }
}
