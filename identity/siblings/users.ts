import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { Refusal } from '../refusal';
import { callSibling, parseAnswer, timedOut, unavailable, type SiblingOptions } from './call';
import { siblingId } from './ids';

/** A list that was too large or too slow to read will be so for a while. */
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

export interface UsersService {
  /** Gives the profile's id. After a 503, unlike any other refusal, the profile may exist all the same. */
  createProfile(profile: NewProfile, requestId: string): Promise<string>;
  deleteProfile(id: string, requestId: string): Promise<void>;
  /** Undefined when the service answers, but not with a list that can be read. */
  listProfiles(requestId: string): Promise<ListedProfile[] | undefined>;
}

const ignore = () => undefined;

export function createUsersService(sibling: SiblingOptions): UsersService {
  let oversizedUntil = 0;
  let lastListing: Promise<unknown> = Promise.resolve();
  let nextListing: Promise<ListedProfile[] | undefined> | undefined;

  async function fetchList(requestId: string) {
    if (performance.now() < oversizedUntil) return undefined;
    const answer = await callSibling(sibling, { method: 'GET', path: '/api/users', requestId }).catch(
      async (error: unknown) => {
        if (!timedOut(error)) throw error;
        // A list that has grown slow must not stop registrations. Any answer here shows that the service itself is well.
        await callSibling(
          { ...sibling, timeoutMs: PROBE_TIMEOUT_MS },
          { method: 'GET', path: '/api/users/0', requestId },
        );
        return undefined;
      },
    );
    if (answer?.text === undefined) oversizedUntil = performance.now() + OVERSIZED_PAUSE_MS;
    return answer && parseAnswer(answer, z.array(listedProfile));
  }

  return {
    async createProfile(profile, requestId) {
      // The service demands a password but nobody logs in there. The prefix satisfies any rule on character classes.
      const body = { ...profile, password: `Aa1!${randomBytes(18).toString('base64url')}` };
      const answer = await callSibling(sibling, { method: 'POST', path: '/api/users/register', requestId, body });
      // Its refusals quote its database, so their text goes nowhere.
      if (answer.status === 400) throw new Refusal('profile_invalid');
      if (answer.status === 409) throw new Refusal('profile_refused');
      const created = parseAnswer(answer, z.object({ id: siblingId }));
      if (!created) throw unavailable(`The users service answered ${answer.status}, with no profile`);
      return created.id;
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
