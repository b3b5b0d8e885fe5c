import type { Context } from './core/context';
import { auditHandlers } from './features/administration/audit-handlers';
import { userHandlers } from './features/administration/handlers';
import { invitationHandlers } from './features/invitations/handlers';
import { diagnosticsHandlers } from './features/diagnostics/handlers';
import { ownSessionHandlers } from './features/own-sessions/handlers';
import { passwordHandlers } from './features/password/handlers';
import { registrationHandlers } from './features/registration/handlers';
import { signInHandlers } from './features/sign-in/handlers';
import { totpHandlers } from './features/totp/handlers';
import type { Handlers } from './http/endpoints';

/** A handler for each endpoint of openapi.yaml. */
export const allHandlers = (context: Context): Handlers => ({
  ...signInHandlers(context),
  ...registrationHandlers(context),
  ...passwordHandlers(context),
  ...invitationHandlers(context),
  ...totpHandlers(context),
  ...ownSessionHandlers(context),
  ...userHandlers(context),
  ...auditHandlers(context),
  ...diagnosticsHandlers(context),
});
