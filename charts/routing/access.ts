import { ROLES } from '../../common/roles';
import type { TableRoute } from './table';

const WITHOUT_A_TOKEN = 'anyone';

function admitted({ action, public: open, roles = ROLES }: TableRoute): readonly string[] {
  if (action.kind === 'deny') return [];
  return open ? [WITHOUT_A_TOKEN, ...ROLES] : roles;
}

/** Whether someone passes the first route who does not pass the second. */
export const admitsMore = (route: TableRoute, other: TableRoute): boolean =>
  admitted(route).some((caller) => !admitted(other).includes(caller));

/** Whether it has `roles` or `deny`. */
export const isGuard = ({ action, roles }: TableRoute): boolean => action.kind === 'deny' || roles !== undefined;
