import type { Context } from '../../core/context';
import { sendGrant } from '../../http/cookies';
import type { Handlers } from '../../http/operations';
import { register } from './register';

export function registrationHandlers(context: Context) {
  return {
    async register({ body, response, client }) {
      sendGrant(response.status(201), context.settings, await register(context, body, client));
    },
  } satisfies Partial<Handlers>;
}
