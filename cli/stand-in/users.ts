import { openProfiles } from './profiles';
import type { Rules } from './stand-in';

const REQUIRED = ['name', 'email', 'password'];
const NOT_NULL_COLUMNS = ['birthDate', 'identificationType', 'identificationNumber', 'schoolRelation'];

/** The users service's profiles: register, list, read and delete. */
export function usersRules(file?: string): Rules {
  const profiles = openProfiles(file);

  return ({ method, path, json, echo }) => {
    if (method === 'GET' && path === '/api/users') return { status: 200, body: profiles.all() };

    const id = /^\/api\/users\/(\d+)$/.exec(path)?.[1];
    const found = profiles.get(Number(id));
    if (method === 'GET' && found) return { status: 200, body: { ...found, ...echo } };
    if (method === 'DELETE' && id) {
      if (found) profiles.remove(found.id);
      return { status: found ? 200 : 404, body: echo };
    }

    if (method !== 'POST' || path !== '/api/users/register') return undefined;
    const refuse = (status: number, error: string) => ({ status, body: { error, ...echo } });
    const missing = (names: string[]) => names.find((name) => json[name] == null);
    if (missing(REQUIRED)) return refuse(400, `${REQUIRED.join(', ')} are required`);
    const column = missing(NOT_NULL_COLUMNS);
    if (column) return refuse(409, `null value in column "${column}" violates not-null constraint`);
    if (profiles.all().some(({ email }) => email === json.email)) {
      return refuse(409, 'duplicate key value violates unique constraint');
    }
    const { password: _, ...fields } = json;
    return { status: 200, body: { ...profiles.add(fields), ...echo } };
  };
}
