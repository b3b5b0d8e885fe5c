import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { Refusal } from '../refusal';
import { callSibling, neverSent, parseAnswer, unavailable, type Answer, type SiblingOptions } from './call';
import { siblingId } from './ids';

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

const listedProfile = z.looseObject({ id: siblingId, email: z.string() });

export type ListedProfile = z.output<typeof listedProfile>;

/** When a profile can exist although the request for it failed. */
export type Doubt = 'never' | 'by now' | 'at any moment';

export type Creation = { id: string; refusal?: undefined } | { refusal: Refusal; profileMayExist: Doubt };

export interface UsersService {
  createProfile(profile: NewProfile, requestId: string): Promise<Creation>;
  deleteProfile(id: string, requestId: string): Promise<void>;
  /** The service has no look-up by email, so this reads through its whole list. */
  findProfiles(email: string, requestId: string): Promise<ListedProfile[]>;
  /** Fails unless the service can be reached and lets us in. */
  probe(asker: { adminId: string; requestId: string }): Promise<void>;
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
  let lastReading: Promise<unknown> = Promise.resolve();
  let next: { wanted: Map<string, ListedProfile[]>; done: Promise<void> } | undefined;

  async function readList(wanted: Map<string, ListedProfile[]>, requestId: string): Promise<void> {
    next = undefined;
    const onItem = (item: unknown) => {
      const profile = listedProfile.safeParse(item).data;
      if (profile) wanted.get(profile.email.toLowerCase())?.push(profile);
    };
    const { status } = await callSibling(sibling, { method: 'GET', path: '/api/users', requestId, onItem });
    if (status >= 300) throw unavailable(`The users service answered ${status}, with no list of profiles`);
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

    // One list is read at a time. Callers share the next one, never the one under way, which may be too old for them.
    async findProfiles(email, requestId) {
      if (!next) {
        const wanted = new Map<string, ListedProfile[]>();
        next = { wanted, done: lastReading.then(() => readList(wanted, requestId)) };
        lastReading = next.done.catch(ignore);
      }
      const found = next.wanted.get(email.toLowerCase()) ?? [];
      next.wanted.set(email.toLowerCase(), found);
      await next.done;
      return found;
    },

    // For a profile that does not exist, since the list of all may be long.
    async probe(asker) {
      const { status } = await callSibling(sibling, { ...asker, method: 'GET', path: '/api/users/0' });
      const reached = status < 300 || [400, 404, 405, 500].includes(status);
      if (!reached) throw new Error(`The users service answered ${status}`);
    },
  };
}
