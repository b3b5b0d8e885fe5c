import type { Role } from '../../common/roles';
import type { Upstream } from './upstream';

export const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const;
export type Method = (typeof METHODS)[number];

/** A literal is in its canonical spelling (spelling.ts). A parameter takes one segment that is not empty. */
export type Segment = { literal: string } | { parameter: string };

export interface PathPattern {
  /** As it was written: `/api/teams/{id}/**`. */
  text: string;
  /** `/` is one empty literal, and `/**` has none. */
  segments: readonly Segment[];
  /** Ends in `/**`: takes these segments alone, or followed by a slash and anything. */
  prefix: boolean;
  /** On a route with `roles` or `deny`: also takes what an upstream may read as the same path (look-alikes.ts). */
  loose?: true;
}

export interface Forward {
  kind: 'forward';
  /** One, or several for a weighted split. */
  targets: readonly { upstream: Upstream; weight: number }[];
  /** Replaces the first `segments` segments of the path, all literal, with `to`: `/a/b`, or empty to drop them. */
  rewrite?: { segments: number; to: string };
  timeoutMs: number;
  /** Further tries of a request that never left, or whose method is idempotent. */
  retries: number;
  bodyLimitBytes: number;
  /** For each client address, in each gateway replica. */
  rateLimit?: { requests: number; perMs: number };
  requestHeaders: Readonly<Record<string, string>>;
  responseHeaders: Readonly<Record<string, string>>;
  cookies: boolean;
  /** Carries WebSockets and server-sent events. */
  stream?: true;
}

/** The gateway answers 200 by itself. */
export interface Answer {
  kind: 'answer';
  json: unknown;
}

/** The gateway answers 403, and asks for no token. */
export interface Deny {
  kind: 'deny';
}

export interface TableRoute {
  id: string;
  /** One of the gateway's own, which routes.ts does not list. */
  builtIn: boolean;
  /** Undefined takes every method. */
  methods?: readonly Method[];
  paths: readonly PathPattern[];
  /** Paths that a built-in route leaves to later routes. */
  except?: readonly PathPattern[];
  public: boolean;
  /** Any other role gets 403. Undefined lets every role pass. */
  roles?: readonly Role[];
  action: Forward | Answer | Deny;
}

/** The checked form of routes.ts, from which everything else is made. The first route that matches wins. */
export interface RouteTable {
  routes: readonly TableRoute[];
  /** Identity first, then each upstream that a route names, once. */
  upstreams: readonly Upstream[];
  /** Changes when the routes do. */
  hash: string;
}
