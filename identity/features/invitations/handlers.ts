import type { Context } from '../../core/context';
import type { Invitation } from '../../core/links/invitations';
import type { Handlers } from '../../http/endpoints';
import { sendSignIn } from '../../http/sign-in';
import { acceptInvitation } from './accept';
import { invite, listInvitations, withdrawInvitation } from './invite';

const view = ({ id, email, role, expiresAt }: Invitation) => ({
  id: Number(id),
  email,
  role,
  expiresAt: expiresAt.toISOString(),
});

export function invitationHandlers(context: Context) {
  return {
    async invite({ body, response, caller, client }) {
      const invitation = await invite(context, { ...body, caller, client });
      response.status(201).json({ ...view(invitation), link: invitation.link });
    },

    async listInvitations({ query: { limit, before }, response, caller }) {
      response.json((await listInvitations(context, { caller, limit, before: before?.toString() })).map(view));
    },

    async withdrawInvitation({ params, response, caller, client }) {
      await withdrawInvitation(context, { caller, client, id: String(params.id) });
      response.status(204).end();
    },

    async acceptInvitation({ body, response, client }) {
      const outcome = await acceptInvitation(context, body, client);
      sendSignIn({ response: response.status(201), client }, context.settings, outcome);
    },
  } satisfies Partial<Handlers>;
}
