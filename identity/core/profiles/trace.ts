import type { ListedProfile, NewProfile } from '../../platform/siblings/users';

/**
 * How to recognise a profile whose answer was lost. The users service takes no idempotency key and anyone can register
 * there, so the email alone proves nothing.
 */
export interface Trace {
  sent: Pick<NewProfile, 'email' | 'name' | 'birthDate' | 'identificationNumber'>;
  /** The profiles that had the email just before ours was sent. Null if the list could not be read. */
  earlierIds: string[] | null;
  /** Known once the users service has answered. */
  profileId?: string;
  /** The users service is done with the request, so a profile that is not there now is none of ours. */
  answered?: boolean;
}

const withEmail = (profiles: ListedProfile[], email: string) =>
  profiles.filter((profile) => profile.email?.toLowerCase() === email.toLowerCase());

export function traceOf(profile: NewProfile, before: ListedProfile[] | undefined): Trace {
  const { email, name, birthDate, identificationNumber } = profile;
  const earlierIds = before ? withEmail(before, email).map(({ id }) => id) : null;
  return { sent: { email, name, birthDate, identificationNumber }, earlierIds };
}

/** The id of the profile that the traced request made: one that was not there before, and holds what was sent. */
export function recognise({ sent, earlierIds, profileId }: Trace, profiles: ListedProfile[]): string | undefined {
  if (profileId !== undefined || earlierIds === null) return profileId;
  const holdsWhatWasSent = (profile: ListedProfile) =>
    (['name', 'birthDate', 'identificationNumber'] as const).every(
      (field) => profile[field] === undefined || String(profile[field]) === String(sent[field] ?? null),
    );
  return withEmail(profiles, sent.email).find(
    (profile) => !earlierIds.includes(profile.id) && holdsWhatWasSent(profile),
  )?.id;
}
