import type { Router } from 'express';
import type { Context } from '../core/context';
import { account } from './account/account';
import { secondFactor } from './account/second-factor';
import { adminPages } from './admin';
import { routePages } from './kit/router';
import { forgot } from './links/forgot';
import { invitation } from './links/invitation';
import { reset } from './links/reset';
import { verify } from './links/verify';
import { joinPage } from './oidc/join';
import { callback, leave } from './oidc/sign-in';
import { passkeys } from './passkeys/manage';
import { handOverPage } from './sign-in/hand-over';
import { home, login } from './sign-in/login';
import { signOut } from './sign-in/sign-out';

export const pages = [
  home,
  login,
  signOut,
  handOverPage,
  forgot,
  reset,
  invitation,
  verify,
  account,
  secondFactor,
  passkeys,
  leave,
  callback,
  joinPage,
  ...adminPages,
];

export const pagesRouter = (context: Context): Router => routePages(context, pages);
