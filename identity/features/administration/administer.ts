import type { Transaction } from 'sequelize';
import type { Role } from '../../../common/roles';
import {
  findAccount,
  isActive,
  lockAccount,
  roleOf,
  updateAccount,
  type Account,
  type Status,
} from '../../core/accounts/account';
import { asAdmin, keepOneAdmin, type Action } from '../../core/accounts/admins';
import { describeUser, recordEvent } from '../../core/audit/record';
import type { Context } from '../../core/context';
import { withdrawHandouts } from '../../core/links/handouts';
import { endLinks } from '../../core/links/links';
import { revokeAccessTokens } from '../../core/revocations/record';
import { endAllSessions } from '../../core/sessions/end';
import { Refusal } from '../../platform/refusal';

const SELF_PROMOTIONS: Partial<Record<Role, Role>> = { INVITED: 'PLAYER', PLAYER: 'CAPTAIN' };

export async function changeRole(context: Context, action: Action & { role: Role }): Promise<Account> {
  const { database } = context;
  const { caller, client, userId, role } = action;

  async function store(target: Account, transaction: Transaction): Promise<Account> {
    const previousRole = roleOf(target);
    const details = `${previousRole} to ${role} for ${describeUser(target)}`;
    const facts = { role, previousRole };
    await recordEvent(
      context,
      { action: 'ROLE_CHANGE', actor: caller.account, target, details, facts, client },
      transaction,
    );
    return updateAccount(database, { account: target, changes: { role } }, transaction);
  }

  if (roleOf(caller.account) === 'ADMIN') {
    return asAdmin(context, { ...action, removesAdmin: role !== 'ADMIN' }, async (target, transaction) => {
      if (roleOf(target) === role) return target;
      const changed = await store(target, transaction);
      await withdrawHandouts(context, changed, transaction);
      return revokeAccessTokens(context, changed, transaction);
    });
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

  const before = await findAccount(database, userId);
  if (isUnchanged(before)) return before;
  if (inactivating) {
    await keepOneAdmin(database, before);
    const enrolled = await teamsService.isEnrolled({ userId, adminId: caller.account.id, requestId: client.requestId });
    if (enrolled) throw new Refusal('user_enrolled');
  }

  return asAdmin(context, { ...action, removesAdmin: inactivating }, async (target, transaction) => {
    if (isUnchanged(target)) return target;
    // Also on reactivation: someone whom the Java service inactivated still has live refresh tokens.
    await endAllSessions(context, target, transaction);
    await endLinks(context, { userId }, transaction);
    await withdrawHandouts(context, { ...target, status: 'INACTIVE' }, transaction);
    const details = `${status} for ${describeUser(target)}`;
    await recordEvent(
      context,
      { action: 'STATUS_CHANGE', actor: caller.account, target, details, facts: { status }, client },
      transaction,
    );
    return updateAccount(database, { account: target, changes: { status } }, transaction);
  });
}

export function endSessionsOfUser(context: Context, action: Action): Promise<void> {
  const { caller, client } = action;
  return asAdmin(context, action, async (target, transaction) => {
    await endAllSessions(context, target, transaction);
    const details = `All sessions of ${describeUser(target)}`;
    await recordEvent(
      context,
      { action: 'SESSION_REVOKED', actor: caller.account, target, details, client },
      transaction,
    );
  });
}
