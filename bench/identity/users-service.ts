import type { IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { LOOPBACK } from '../../cli/local/ports';
import { sendJson, serve } from '../../common/server';
import { emailOf } from '../system/people';
import type { Run } from '../system/run';

type Profile = Record<string, unknown> & { email: string };

export const profileOf = (email: string) => ({
  email,
  name: 'Ana María Peña Ríos',
  birthDate: '2003-04-05',
  identificationType: 'CC',
  identificationNumber: 1_000_123_456,
  schoolRelation: 'STUDENT',
  academicProgram: 'Ingeniería de Sistemas',
  semester: 5,
});

/** The service stores this email's profile, and then answers 500. */
export const FAILING_EMAIL = 'failing@mail.university.example';

/**
 * Holds a profile for each of `count` people, and lists them all when asked. It finds an email by an index, as the real
 * service's database does, so whatever grows with the profiles is identity's doing.
 */
export async function startUsersService({ keep }: Run, count: number) {
  const profiles = new Map<string, Profile & { id: number }>();
  for (let id = 0; id < count; id++) profiles.set(emailOf(id), { ...profileOf(emailOf(id)), id });
  const added = new Map<number, string>();
  // Clear of the people's account ids, so that each newcomer gets the id of their profile.
  let lastId = 2 * count;

  function remove(id: number): void {
    profiles.delete(added.get(id) ?? '');
    added.delete(id);
  }

  async function answer(request: IncomingMessage): Promise<[status: number, body: unknown]> {
    if (request.method === 'GET') return [200, [...profiles.values()]];
    if (request.method === 'DELETE') {
      remove(Number(request.url?.split('/').at(-1)));
      return [200, {}];
    }
    const { password: _, ...sent } = (await json(request)) as Profile;
    if (profiles.has(sent.email)) return [409, {}];
    const profile = { ...sent, id: ++lastId };
    profiles.set(profile.email, profile);
    added.set(profile.id, profile.email);
    return [profile.email === FAILING_EMAIL ? 500 : 200, profile];
  }

  const server = await serve(
    (request, response) => void answer(request).then((reply) => sendJson(response, ...reply)),
    { host: LOOPBACK, port: 0 },
  );
  keep({ stop: () => server.close() });
  return {
    url: `http://${LOOPBACK}:${server.port}`,
    has: (email: string) => profiles.has(email),
    /** Goes back to `count` profiles. */
    reset: () => [...added.keys()].forEach(remove),
  };
}
