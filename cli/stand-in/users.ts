import type { Rules } from './stand-in';

const REQUIRED = ['name', 'email', 'password'];
const NOT_NULL_COLUMNS = ['birthDate', 'identificationType', 'identificationNumber', 'schoolRelation'];

/** The users service's profiles: register, list and delete. */
export function usersRules(): Rules {
  const profiles = new Map<string, Record<string, unknown>>();
  // Never one of identity's ids, and never one from before a restart.
  let lastId = Date.now();

  return ({ method, path, json, echo }) => {
    if (method === 'GET' && path === '/api/users') return { status: 200, body: [...profiles.values()] };

    const id = /^\/api\/users\/(\d+)$/.exec(path)?.[1];
    if (method === 'DELETE' && id) return { status: profiles.delete(id) ? 200 : 404, body: echo };

    if (method !== 'POST' || path !== '/api/users/register') return undefined;
    const refuse = (status: number, error: string) => ({ status, body: { error, ...echo } });
    const missing = (names: string[]) => names.find((name) => json[name] == null);
    if (missing(REQUIRED)) return refuse(400, `${REQUIRED.join(', ')} are required`);
    const column = missing(NOT_NULL_COLUMNS);
    if (column) return refuse(409, `null value in column "${column}" violates not-null constraint`);
    if ([...profiles.values()].some(({ email }) => email === json.email)) {
      return refuse(409, 'duplicate key value violates unique constraint');
    }
    const { password: _, ...fields } = json;
    const profile = { ...fields, id: ++lastId };
    profiles.set(String(profile.id), profile);
    return { status: 200, body: { ...profile, ...echo } };
  };
}
