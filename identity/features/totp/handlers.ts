import type { Context } from '../../core/context';
import type { Handlers } from '../../http/endpoints';
import { beginTotp, confirmTotp } from './enrol';
import { clearFactorsOfUser, removeTotp } from './remove';

export function totpHandlers(context: Context) {
  return {
    async beginTotp({ body, response, caller, client }) {
      response.status(201).json(await beginTotp(context, { ...body, caller, client }));
    },

    async confirmTotp({ body, response, caller, client }) {
      response.json({ recoveryCodes: await confirmTotp(context, { ...body, caller, client }) });
    },

    async removeTotp({ body, response, caller, client }) {
      await removeTotp(context, { ...body, caller, client });
      response.status(204).end();
    },

    async clearFactors({ params, response, caller, client }) {
      await clearFactorsOfUser(context, { caller, client, userId: String(params.id) });
      response.status(204).end();
    },
  } satisfies Partial<Handlers>;
}
