import { Op, type Transaction } from 'sequelize';
import type { Role } from '../../../common/roles';
import { recordEvent } from '../../core/audit/record';
import type { Client, Context } from '../../core/context';
import type { Database } from '../../platform/database/database';
import { Refusal } from '../../platform/refusal';
import { revokeAccessTokens } from '../../core/revocations/record';
import type { Caller } from '../../core/sessions/authenticate';
import { endAllSessions } from '../../core/sessions/end';
import { isActive, lockAccount, lockAdmins, roleOf, type Account, type Status } from '../../core/accounts/account';

const SELF_PROMOTIONS: Partial<Record<Role, Role>> = { INVITED: 'PLAYER', PLAYER: 'CAPTAIN' };

export interface Action {
  caller: Caller;
  client: Client;
  userId: string;
}

const isActiveAdmin = (account: Account) => isActive(account) && roleOf(account) === 'ADMIN';
const describe = ({ id, email }: Account) => `user ${id} (${email})`;

async function keepOneAdmin(database: Database, leaving: Account, transaction?: Transaction): Promise<void> {
  if (!isActiveAdmin(leaving)) return;
  const where = { role: 'ADMIN', status: 'ACTIVE', id: { [Op.ne]: leaving.id } };
  if ((await database.users.count({ where, transaction })) === 0) throw new Refusal('last_admin');
}

/** Runs an admin's change to a user. Admins act one at a time, so one who was just demoted changes nothing. */
function asAdmin<Result>(
  { database }: Context,
  { caller, userId, removesAdmin }: Action & { removesAdmin: boolean },
  change: (target: Account, transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  return database.transaction(async (transaction) => {
    await lockAdmins(database, transaction);
    const target = await lockAccount(database, userId, transaction);
    if (removesAdmin) await keepOneAdmin(database, target, transaction);
    const admin = await database.users.findByPk(caller.account.id, { transaction, raw: true });
    if (!admin || !isActiveAdmin(admin)) throw new Refusal('forbidden');
    return change(target, transaction);
  });
}

export async function changeRole(context: Context, action: Action & { role: Role }): Promise<Account> {
  const { database } = context;
  const { caller, client, userId, role } = action;

  async function store(target: Account, transaction: Transaction): Promise<Account> {
    await database.users.update({ role }, { where: { id: userId }, transaction });
    const details = `${roleOf(target)} to ${role} for ${describe(target)}`;
    await recordEvent(context, { action: 'ROLE_CHANGE', actor: caller.account.email, details, client }, transaction);
    return { ...target, role };
  }

  if (roleOf(caller.account) === 'ADMIN') {
    return asAdmin(context, { ...action, removesAdmin: role !== 'ADMIN' }, async (target, transaction) =>
      roleOf(target) === role ? target : revokeAccessTokens(context, await store(target, transaction), transaction),
    );
  }
  if (userId !== caller.account.id) throw new Refusal('forbidden');
  return database.transaction(async (transaction) => {
    const self = await lockAccount(database, userId, transaction);
    if (!isActive(self) || SELF_PROMOTIONS[roleOf(self)] !== role) throw new Refusal('forbidden');
    return store(self, transaction);
  });
}

export async function changeStatus(context: Context, action: Action & { status: Status }): Promise<Account> {
  const { database, teamsService } = context;
  const { caller, client, userId, status } = action;
  const inactivating = status === 'INACTIVE';
  const isUnchanged = (account: Account) => isActive(account) !== inactivating;

  const before = await database.users.findByPk(userId, { raw: true });
  if (!before) throw new Refusal('user_not_found');
  if (isUnchanged(before)) return before;
  if (inactivating) {
    await keepOneAdmin(database, before);
    const enrolled = await teamsService.isEnrolled({ userId, adminId: caller.account.id, requestId: client.requestId });
    if (enrolled) throw new Refusal('user_enrolled');
  }

  return asAdmin(context, { ...action, removesAdmin: inactivating }, async (target, transaction) => {
    if (isUnchanged(target)) return target;
    await database.users.update({ status }, { where: { id: userId }, transaction });
    // Also on reactivation: someone whom the Java service inactivated still has live refresh tokens.
    await endAllSessions(context, target, transaction);
    const details = `${status} for ${describe(target)}`;
    await recordEvent(context, { action: 'STATUS_CHANGE', actor: caller.account.email, details, client }, transaction);
    return { ...target, status };
  });
}

export function endSessionsOfUser(context: Context, action: Action): Promise<void> {
  const { caller, client } = action;
  return asAdmin(context, { ...action, removesAdmin: false }, async (target, transaction) => {
    await endAllSessions(context, target, transaction);
    const details = `All sessions of ${describe(target)}`;
    await recordEvent(
      context,
      { action: 'SESSION_REVOKED', actor: caller.account.email, details, client },
      transaction,
    );
  });
}
