import type { Transaction } from 'sequelize';
import type { Role } from '../../../common/roles';
import type { Doubt } from '../../platform/siblings/users';
import type { Account } from '../accounts/account';
import type { Client, Context } from '../context';
import { abandon, forget, fulfil, recordClues, reserveEmail, type Reservation } from './reservations';
import { insertAccount } from './one-id';
import { removeOrphans } from './orphans';
import { refuseWithCause, type Profile } from './refusals';

interface NewAccount {
  profile: Profile;
  passwordHash: string;
  role: Role;
  client: Client;
}

/** One request's progress, which says what there is to undo if it fails. */
interface Attempt {
  reservation: Reservation;
  requestId: string;
  profileMayExist: Doubt;
  profileId?: string;
}

/** Makes the profile, then the account. `finish` runs in the account's transaction; if it throws, neither is left. */
export async function createAccount<Result>(
  context: Context,
  { profile, passwordHash, role, client }: NewAccount,
  finish: (account: Account, transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  const { database } = context;
  const { email, name } = profile;
  const reservation = await reserveEmail(context, email);
  const attempt: Attempt = { reservation, requestId: client.requestId, profileMayExist: 'never' };
  try {
    const usersMsUserId = (attempt.profileId = await makeProfile(context, attempt, profile));
    return await database.transaction(async (transaction) => {
      await fulfil(context, reservation, transaction);
      const values = { email, name, password: passwordHash, role, status: 'ACTIVE', usersMsUserId };
      return finish(await insertAccount(context, values, transaction), transaction);
    });
  } catch (error) {
    await undo(context, attempt).catch((err: unknown) =>
      context.log.warn({ err, requestId: client.requestId }, 'a failed registration will be undone later'),
    );
    throw error;
  }
}

async function makeProfile(context: Context, attempt: Attempt, profile: Profile): Promise<string> {
  const { reservation, requestId } = attempt;
  const { typedAs: _, ...sent } = profile;
  for (let tries = 1; ; tries++) {
    const { hasPredecessors } = await recordClues(context, reservation, sent);
    const creation = await context.usersService.createProfile(sent, requestId);
    attempt.profileMayExist = creation.refusal ? creation.profileMayExist : 'by now';
    if (!creation.refusal) return creation.id;
    // What is in the way may be the profile of an earlier attempt whose answer was lost.
    const mayBeOurs = creation.refusal.code === 'profile_refused' && hasPredecessors;
    if (!mayBeOurs || tries === 2) refuseWithCause(creation.refusal, profile);
    await removeOrphans(context, { email: reservation.email, reservationId: reservation.id, requestId });
  }
}

async function undo(context: Context, { reservation, requestId, profileMayExist, profileId }: Attempt): Promise<void> {
  if (profileMayExist === 'never') return forget(context, reservation);
  const answered = profileMayExist === 'by now';
  await abandon(context, reservation, { profileId, answered });
  // A service that has not answered would only keep the person waiting again, so that is left to the sweep.
  if (answered) await removeOrphans(context, { email: reservation.email, requestId });
}
