import type { Client, Context } from '../../core/context';
import { startSession } from '../../core/sessions/start';
import type { Grant } from '../../core/sessions/tokens';
import type { Doubt, NewProfile } from '../../platform/siblings/users';
import { admitRegistration } from '../../core/throttles/admit';
import { rememberAddress } from '../../core/throttles/guesses';
import { abandon, claimEmail, forget, fulfil, recordTrace, type Claim } from '../../core/profiles/claims';
import { readForm, type RegistrationForm } from '../../core/profiles/form';
import { removeOrphans } from '../../core/profiles/orphans';
import { traceOf } from '../../core/profiles/trace';

/** One request's progress, which says what there is to undo if it fails. */
interface Attempt {
  claim: Claim;
  requestId: string;
  profileMayExist: Doubt;
  profileId?: string;
}

export async function register(context: Context, form: RegistrationForm, client: Client): Promise<Grant> {
  const { database, hashQueue } = context;
  const { profile, password, role } = readForm(form, context.now());
  const { email, name } = profile;
  await admitRegistration(context, client.address);
  const passwordHash = await hashQueue.run((hasher) => hasher.hash(password));

  const claim = await claimEmail(context, email);
  const attempt: Attempt = { claim, requestId: client.requestId, profileMayExist: 'never' };
  try {
    const usersMsUserId = (attempt.profileId = await makeProfile(context, attempt, profile));
    return await database.transaction(async (transaction) => {
      await fulfil(context, claim, transaction);
      const values = { email, name, password: passwordHash, role, status: 'ACTIVE', usersMsUserId };
      const account = await database.users.create(values, { transaction });
      await rememberAddress(context, { email, address: client.address }, transaction);
      const details = `Registered as ${role}`;
      return startSession(context, { account, client, action: 'REGISTER', details }, transaction);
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
