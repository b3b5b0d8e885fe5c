import type { Context } from '../../core/context';
import type { Handlers } from '../../http/endpoints';
import { sendSignIn } from '../../http/sign-in';
import { register } from './register';

export function registrationHandlers(context: Context) {
  return {
    async register({ body, response, client }) {
      const outcome = await register(context, body, client);
      sendSignIn({ response: response.status(201), client }, context.settings, outcome);
    },
  } satisfies Partial<Handlers>;
}
