import type { Express, Request, RequestHandler, Response } from 'express';
import { roleOf } from '../core/accounts/account';
import type { Client, Context } from '../core/context';
import { authenticate, type Caller } from '../core/sessions/authenticate';
import { Refusal } from '../platform/refusal';
import type { NeedsBearer, operations as Endpoints } from './api';
import { ignoreBody, jsonBody } from './body';
import { clientOf } from './client';
import { loadDocument, type Endpoint, type Method } from './document';
import { requestValidator } from './validation';

type EndpointId = keyof Endpoints;

/** A request that has passed the access rules and schemas of openapi.yaml. */
export interface Call<Id extends EndpointId> {
  body: Endpoints[Id] extends { requestBody: { content: { 'application/json': infer Body } } } ? Body : undefined;
  query: Endpoints[Id] extends { parameters: { query?: infer Query } } ? Query : undefined;
  params: Endpoints[Id] extends { parameters: { path: infer Path } } ? Path : undefined;
  /** Absent where anyone may call. */
  caller: Id extends NeedsBearer ? Caller : undefined;
  client: Client;
  request: Request;
  response: Response;
}

export type Handlers = { [Id in EndpointId]: (call: Call<Id>) => Promise<void> | void };

function checkAccess(context: Context, { operationId, 'x-access': access }: Endpoint): RequestHandler {
  return async (request, response, next) => {
    response.locals.endpoint = operationId;
    if (access !== 'anyone') {
      const caller = await authenticate(context, request.headers.authorization);
      if (access !== 'bearer' && !access.includes(roleOf(caller.account))) throw new Refusal('forbidden');
      response.locals.caller = caller;
    }
    next();
  };
}

function invoke(handlers: Handlers, { operationId }: Endpoint): RequestHandler {
  if (!(operationId in handlers)) throw new Error(`openapi.yaml: ${operationId} has no handler`);
  // The validator has made the request what the generated types say.
  const handler = handlers[operationId as EndpointId] as (call: object) => Promise<void> | void;
  return (request, response) => {
    const { body, query, params } = request as Record<keyof Request, unknown>;
    const caller: unknown = response.locals.caller;
    return handler({ body, query, params, caller, client: clientOf(request, response), request, response });
  };
}

/** openapi.yaml is the routing table: what it does not describe is not served. */
export function routeEndpoints(app: Express, context: Context, handlers: Handlers): void {
  const validate = requestValidator();
  const checkInput = ({ requestBody, parameters }: Endpoint) => {
    if (requestBody) return [...jsonBody(), ...validate];
    return parameters ? [ignoreBody, ...validate] : [];
  };

  for (const [path, item] of Object.entries(loadDocument().paths)) {
    const route = app.route(path.replace(/{(\w+)}/g, ':$1'));
    const allowed = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].filter((method) => method.toLowerCase() in item);
    route.all((request, response, next) => {
      if (!allowed.includes(request.method)) {
        response.setHeader('allow', allowed.join(', '));
        throw new Refusal('method_not_allowed');
      }
      next();
    });
    for (const [method, endpoint] of Object.entries(item)) {
      route[method as Method](checkAccess(context, endpoint), ...checkInput(endpoint), invoke(handlers, endpoint));
    }
  }
}
