import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { Refusal } from '../refusal';
import { callSibling, neverSent, parseAnswer, timedOut, unavailable, type Answer, type SiblingOptions } from './call';
import { siblingId } from './ids';

/** A list that was too large to read, or too slow twice running, will be so for a while. */
const OVERSIZED_PAUSE_MS = 300_000;
const PROBE_TIMEOUT_MS = 1000;

export interface NewProfile {
  name: string;
  email: string;
  birthDate?: string;
  identificationType?: string;
  identificationNumber?: number;
  academicProgram?: string;
  semester?: number;
  phone?: number;
  academicLevel?: string;
  professorType?: string;
  relationship?: string;
  schoolRelation?: string;
}

const listedProfile = z.object({
  id: siblingId,
  email: z.string().nullish(),
  name: z.string().nullish(),
  birthDate: z.string().nullish().catch(undefined),
  identificationNumber: z.union([z.number(), z.string()]).nullish(),
});

export type ListedProfile = z.output<typeof listedProfile>;

/** When a profile can exist although the request for it failed. */
export type Doubt = 'never' | 'by now' | 'at any moment';

export type Creation = { id: string; refusal?: undefined } | { refusal: Refusal; profileMayExist: Doubt };

export interface UsersService {
  createProfile(profile: NewProfile, requestId: string): Promise<Creation>;
  deleteProfile(id: string, requestId: string): Promise<void>;
  /** Undefined when the service answers, but not with a list that can be read. */
  listProfiles(requestId: string): Promise<ListedProfile[] | undefined>;
}

const ignore = () => undefined;

// The service's refusals quote its database, so their text goes nowhere.
function readCreation(answer: Answer): Creation {
  const { status } = answer;
  if (status === 400) return { refusal: new Refusal('profile_invalid'), profileMayExist: 'never' };
  if (status === 409) return { refusal: new Refusal('profile_refused'), profileMayExist: 'never' };
  const created = parseAnswer(answer, z.object({ id: siblingId }));
  if (created) return created;
  const refusal = unavailable(`The users service answered ${status}, with no profile`);
  if (status >= 300 && status < 500) return { refusal, profileMayExist: 'never' };
  // These two come from a proxy, behind which the service may still be at work.
  return { refusal, profileMayExist: status === 502 || status === 504 ? 'at any moment' : 'by now' };
}

export function createUsersService(sibling: SiblingOptions): UsersService {
  let oversizedUntil = 0;
  let wasSlow = false;
  let lastListing: Promise<unknown> = Promise.resolve();
  let nextListing: Promise<ListedProfile[] | undefined> | undefined;

  async function askForList(requestId: string): Promise<Answer | undefined> {
    try {
      const answer = await callSibling(sibling, { method: 'GET', path: '/api/users', requestId });
      wasSlow = false;
      return answer;
    } catch (error) {
      // Without the list a lost profile cannot be found again, so one slow moment is no reason to go on without it.
      const again = wasSlow;
      wasSlow = timedOut(error);
      if (!wasSlow || !again) throw error;
      // A list that has grown slow must not stop registrations. Any answer here shows that the service itself is well.
      await callSibling(
        { ...sibling, timeoutMs: PROBE_TIMEOUT_MS },
        { method: 'GET', path: '/api/users/0', requestId },
      );
      return undefined;
    }
  }

  async function fetchList(requestId: string) {
    if (performance.now() < oversizedUntil) return undefined;
    let answer = await askForList(requestId);
    if (answer && answer.status >= 500) answer = await askForList(requestId);
    if (answer?.text === undefined) oversizedUntil = performance.now() + OVERSIZED_PAUSE_MS;
    return answer && parseAnswer(answer, z.array(listedProfile));
  }

  return {
    createProfile(profile, requestId) {
      // The service demands a password but nobody logs in there. The prefix satisfies any rule on character classes.
      const body = { ...profile, password: `Aa1!${randomBytes(18).toString('base64url')}` };
      return callSibling(sibling, { method: 'POST', path: '/api/users/register', requestId, body }).then(
        readCreation,
        (error: unknown) => ({
          refusal: unavailable('The request for a profile got no answer', error),
          profileMayExist: neverSent(error) ? 'never' : 'at any moment',
        }),
      );
    },

    async deleteProfile(id, requestId) {
      const { status } = await callSibling(sibling, { method: 'DELETE', path: `/api/users/${id}`, requestId });
      if (status >= 300 && status !== 404) throw unavailable(`The users service answered ${status} to a deletion`);
    },

    // One list is fetched at a time. Callers share the next one, never the one under way, which may be too old for them.
    listProfiles(requestId) {
      nextListing ??= lastListing.then(() => {
        nextListing = undefined;
        const listing = fetchList(requestId);
        lastListing = listing.then(ignore, ignore);
        return listing;
      });
      return nextListing;
    },
  };
}
