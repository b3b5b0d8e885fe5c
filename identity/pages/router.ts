import type { Router } from 'express';
import type { Context } from '../core/context';
import { routePages } from './kit/router';

export const pagesRouter = (context: Context): Router => routePages(context, []);
