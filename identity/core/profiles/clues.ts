import type { ListedProfile, NewProfile } from '../../platform/siblings/users';

/**
 * How to recognise a profile whose answer was lost, as stored in the column `trace`. The users service takes no
 * idempotency key and anyone can register there, so the email alone proves nothing.
 */
export interface Clues {
  sent: Pick<NewProfile, 'name' | 'email' | 'birthDate' | 'identificationType' | 'identificationNumber'>;
  /** The newest profile that had an account before ours was sent. The service numbers its profiles upwards. */
  afterId?: string;
  /** What the previous release writes in its place: the profiles that had the email. Null makes it delete none. */
  earlierIds: string[] | null;
  /** Known once the users service has answered. */
  profileId?: string;
  /** The users service is done with the request, so a profile that is not there now is none of ours. */
  answered?: boolean;
}

export function cluesTo({ name, email, birthDate, identificationType, identificationNumber }: NewProfile): Clues {
  return { sent: { name, email, birthDate, identificationType, identificationNumber }, earlierIds: null };
}

const comparable = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? String(value).toLowerCase() : undefined;

/** The ids of the profiles that the request can have made: newer than it, and showing all that it sent. */
export function recognise({ sent, afterId, earlierIds, profileId }: Clues, profiles: ListedProfile[]): string[] {
  if (profileId !== undefined) return [profileId];
  // The service makes no profile without these, and the rest is too easy to share.
  if (sent.birthDate === undefined || sent.identificationNumber === undefined) return [];
  const isNewer = (id: string) =>
    afterId === undefined ? earlierIds?.includes(id) === false : BigInt(id) > BigInt(afterId);
  const showsAll = (profile: ListedProfile) =>
    Object.entries(sent).every(([field, value]) => comparable(profile[field]) === comparable(value));
  return profiles.filter((profile) => isNewer(profile.id) && showsAll(profile)).map(({ id }) => id);
}
