import { lockAccount } from '../../core/accounts/account';
import { recordEvent } from '../../core/audit/record';
import type { Context } from '../../core/context';
import type { CallerRequest } from '../../core/sessions/authenticate';
import { endAllSessions, endSession } from '../../core/sessions/end';
import { isSessionId } from '../../core/sessions/tokens';
import { Refusal } from '../../platform/refusal';

/** Ends all of the caller's sessions. */
export function logOut(context: Context, { caller: { account }, client }: CallerRequest): Promise<void> {
  const { database } = context;
  return database.transaction(async (transaction) => {
    await endAllSessions(context, await lockAccount(database, account.id, transaction), transaction);
    await recordEvent(context, { action: 'LOGOUT', actor: account, details: 'Logged out', client }, transaction);
  });
}

export async function endOwnSession(
  context: Context,
  { caller, client, sessionId }: CallerRequest & { sessionId: string },
): Promise<void> {
  const actor = caller.account;
  const event = { action: 'SESSION_REVOKED', actor, details: `Ended session ${sessionId}`, client } as const;
  const ended = isSessionId(sessionId) && (await endSession(context, { userId: actor.id, sessionId, event }));
  if (!ended) throw new Refusal('session_not_found');
}
