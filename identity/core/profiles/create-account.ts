import type { Transaction } from 'sequelize';
import type { Role } from '../../../common/roles';
import type { Doubt, NewProfile } from '../../platform/siblings/users';
import type { Account } from '../accounts/account';
import type { Client, Context } from '../context';
import { abandon, claimEmail, forget, fulfil, recordTrace, type Claim } from './claims';
import { removeOrphans } from './orphans';
import { traceOf } from './trace';

interface NewAccount {
  profile: NewProfile;
  passwordHash: string;
  role: Role;
  client: Client;
}

/** One request's progress, which says what there is to undo if it fails. */
interface Attempt {
  claim: Claim;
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
  const claim = await claimEmail(context, email);
  const attempt: Attempt = { claim, requestId: client.requestId, profileMayExist: 'never' };
  try {
    const usersMsUserId = (attempt.profileId = await makeProfile(context, attempt, profile));
    return await database.transaction(async (transaction) => {
      await fulfil(context, claim, transaction);
      const values = { email, name, password: passwordHash, role, status: 'ACTIVE', usersMsUserId };
      return finish(await database.users.create(values, { transaction }), transaction);
    });
  } catch (error) {
    await undo(context, attempt).catch((err: unknown) =>
      context.log.warn({ err, requestId: client.requestId }, 'a failed registration will be undone later'),
    );
    throw error;
  }
}

async function makeProfile(context: Context, attempt: Attempt, profile: NewProfile): Promise<string> {
  const { usersService } = context;
  const { claim, requestId } = attempt;
  const clearTheWay = async () => {
    const profiles = await usersService.listProfiles(requestId);
    return {
      profiles,
      ...(await removeOrphans(context, { email: claim.email, claimId: claim.id, requestId, profiles })),
    };
  };

  for (let way = await clearTheWay(); ;) {
    await recordTrace(context, claim, traceOf(profile, way.profiles));
    const creation = await usersService.createProfile(profile, requestId);
    attempt.profileMayExist = creation.refusal ? creation.profileMayExist : 'by now';
    if (!creation.refusal) return creation.id;
    // An earlier request that timed out may have made its profile only just now.
    const mayBeOurs = creation.refusal.code === 'profile_refused' && way.doubt;
    if (!mayBeOurs || !(way = await clearTheWay()).removed) throw creation.refusal;
  }
}

async function undo(context: Context, { claim, requestId, profileMayExist, profileId }: Attempt): Promise<void> {
  if (profileMayExist === 'never') return forget(context, claim);
  await abandon(context, claim, { profileId, answered: profileMayExist === 'by now' });
  const profiles = profileId === undefined ? await context.usersService.listProfiles(requestId) : undefined;
  await removeOrphans(context, { email: claim.email, requestId, profiles });
}
