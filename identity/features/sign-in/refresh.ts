import { setImmediate as nextTurn } from 'node:timers/promises';
import { isActive } from '../../core/accounts/account';
import type { Client, Context } from '../../core/context';
import { Refusal } from '../../platform/refusal';
import { lacksRequiredFactor } from '../../core/credentials/factors';
import { endSession } from '../../core/sessions/end';
import { adoptJavaTokens } from '../../core/sessions/java-tokens';
import { findUnexpired, rotate, type Presented } from '../../core/sessions/rotation';
import type { Grant } from '../../core/sessions/tokens';

/** An adoption, a second tab and a role change can each cost a try. */
const MAX_TRIES = 5;

interface Refresh {
  /** A browser sends every cookie of the name: also the Java service's, and those of other sites under its domain. */
  tokens: readonly string[];
  fromBrowser: boolean;
  client: Client;
  /** Whether the connection has closed, so that no answer can arrive. */
  isAbandoned: () => boolean;
}

function judge({ settings, now }: Context, presented: Presented, fromBrowser: boolean): 'accept' | 'refuse' | 'replay' {
  if (presented.sessionEnded || !isActive(presented) || lacksRequiredFactor(settings, presented)) return 'refuse';
  if (presented.live) return 'accept';
  if (presented.rotatedAt === null) return 'refuse';
  // Another replica's clock may be ahead of ours.
  const sinceRotation = Math.max(0, now() - presented.rotatedAt.getTime());
  if (sinceRotation >= settings.REFRESH_LEEWAY_MS) return 'replay';
  return fromBrowser ? 'accept' : 'refuse';
}

export async function refresh(
  context: Context,
  { tokens, fromBrowser, client, isAbandoned }: Refresh,
): Promise<Grant & { wasJavaToken: boolean }> {
  let wasJavaToken = false;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const known = await findUnexpired(context, tokens);
    const presented = known.find((each) => judge(context, each, fromBrowser) === 'accept') ?? known[0];
    // After a freeze, the end of the connection can be among the same events as the database's answer, and behind it.
    await nextTurn();
    // The person still has this cookie, and may have used it since. Either use would make the other look like a replay.
    if (isAbandoned()) throw new Refusal('service_timeout');
    const verdict = presented && judge(context, presented, fromBrowser);
    if (!presented || verdict === 'refuse') throw new Refusal('invalid_refresh_token');

    const { id: userId, sessionId } = presented;
    if (sessionId === null) {
      wasJavaToken = true;
      await adoptJavaTokens(context, userId);
    } else if (verdict === 'replay') {
      const details = `Ended session ${sessionId}: a rotated refresh token came back after the leeway`;
      await endSession(context, {
        userId,
        sessionId,
        event: { action: 'TOKEN_REUSE', actor: presented, details, client },
      });
      throw new Refusal('invalid_refresh_token');
    } else {
      const grant = await rotate(context, { presented, sessionId, client });
      if (grant) return { ...grant, wasJavaToken };
    }
  }
  throw new Refusal('service_busy');
}
