import { isActive } from '../../core/accounts/account';
import type { Client, Context } from '../../core/context';
import { Refusal } from '../../platform/refusal';
import { endSession } from '../../core/sessions/end';
import { adoptJavaTokens } from '../../core/sessions/java-tokens';
import { findUnexpired, rotate, type Presented } from '../../core/sessions/rotation';
import type { Grant } from '../../core/sessions/tokens';

/** An adoption, a second tab and a role change can each cost a try. */
const MAX_TRIES = 5;

interface Refresh {
  token: string;
  fromBrowser: boolean;
  client: Client;
  /** Whether the connection has closed, so that no answer can arrive. */
  isAbandoned: () => boolean;
}

function judge({ settings, now }: Context, presented: Presented, fromBrowser: boolean): 'accept' | 'refuse' | 'replay' {
  if (presented.sessionEnded || !isActive(presented)) return 'refuse';
  if (presented.live) return 'accept';
  if (presented.rotatedAt === null) return 'refuse';
  // Another replica's clock may be ahead of ours.
  const sinceRotation = Math.max(0, now() - presented.rotatedAt.getTime());
  if (sinceRotation >= settings.REFRESH_LEEWAY_MS) return 'replay';
  return fromBrowser ? 'accept' : 'refuse';
}

export async function refresh(context: Context, { token, fromBrowser, client, isAbandoned }: Refresh): Promise<Grant> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const presented = await findUnexpired(context, token);
    // The person still has this cookie, and may have used it since. Either use would make the other look like a replay.
    if (isAbandoned()) throw new Refusal('service_timeout');
    const verdict = presented && judge(context, presented, fromBrowser);
    if (!presented || verdict === 'refuse') throw new Refusal('invalid_refresh_token');

    const { id: userId, email: actor, sessionId } = presented;
    if (sessionId === null) {
      await adoptJavaTokens(context, userId);
    } else if (verdict === 'replay') {
      const details = `Ended session ${sessionId}: a rotated refresh token came back after the leeway`;
      await endSession(context, { userId, sessionId, event: { action: 'TOKEN_REUSE', actor, details, client } });
      throw new Refusal('invalid_refresh_token');
    } else {
      const grant = await rotate(context, { presented, sessionId, client });
      if (grant) return grant;
    }
  }
  throw new Refusal('service_busy');
}
