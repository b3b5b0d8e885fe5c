import type { Context } from '../../core/context';
import { setDeviceCookie } from '../../http/cookies';
import type { Handlers } from '../../http/endpoints';
import { sendSignIn } from '../../http/sign-in';
import { changePassword } from './change';
import { makeResetLink, requestReset, resetPassword } from './reset';

export function passwordHandlers(context: Context) {
  const { settings } = context;
  return {
    async changePassword({ body, response, caller, client }) {
      sendSignIn({ response, client }, settings, { grant: await changePassword(context, { ...body, caller, client }) });
    },

    async forgotPassword({ body, response, client }) {
      await requestReset(context, { ...body, client });
      response.status(202).end();
    },

    async resetPassword({ body, response, client }) {
      await resetPassword(context, { ...body, client });
      setDeviceCookie(response, settings, client.device);
      response.status(204).end();
    },

    async makeResetLink({ params, response, caller, client }) {
      const { link, expiresAt } = await makeResetLink(context, { caller, client, userId: String(params.id) });
      response.status(201).json({ link, expiresAt: expiresAt.toISOString() });
    },
  } satisfies Partial<Handlers>;
}
