import type { Request, Response } from 'express';
import type { VNode } from 'preact';
import type { Language } from '../../../common/errors';
import type { Role } from '../../../common/roles';
import type { Client, Context } from '../../core/context';
import type { Caller } from '../../core/sessions/authenticate';

export const PATHS = {
  home: '/identity',
  login: '/identity/login',
  logout: '/identity/logout',
  forgot: '/identity/forgot',
  handOver: '/identity/continue',
  account: '/identity/account',
  secondFactor: '/identity/account/second-factor',
  admin: '/identity/admin',
} as const;

export type Access = 'anyone' | 'signed in' | readonly Role[];

export type Fields = Readonly<Partial<Record<string, string>>>;

/** A request that has passed its page's access rule and, if it posts a form, the CSRF check. */
export interface Visit<Who = Caller | undefined> {
  context: Context;
  caller: Who;
  client: Client;
  language: Language;
  path: string;
  params: Fields;
  query: Fields;
  /** What was posted: nothing on a GET. */
  form: Fields;
  request: Request;
  response: Response;
}

export interface Redirect {
  location: string;
  notice?: string;
}

/** `undefined` says that the handler has written the response itself. */
export type Answer = VNode | Redirect | undefined;

type Handler<Who> = (visit: Visit<Who>) => Answer | Promise<Answer>;

export interface Page<Rule extends Access = Access, Who = Caller | undefined> {
  /** In Express's syntax. */
  path: string;
  access: Rule;
  /** Changes nothing. It also runs after a form's handler throws a Refusal, which the page then shows. */
  show: Handler<Who>;
  /** The handler of each `<Form name>` on the page. */
  forms?: Record<string, Handler<Who>>;
}

export function page<const Rule extends Access>(
  declared: Page<Rule, Rule extends 'anyone' ? Caller | undefined : Caller>,
): Page {
  // The router calls no handler without a caller, unless anyone may visit.
  return declared as Page;
}

/** The next page shows the notice, once. */
export const redirect = (location: string, notice?: string): Redirect => ({ location, notice });

/** Leaves out what is empty. */
export function address(path: string, query: Fields): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}
