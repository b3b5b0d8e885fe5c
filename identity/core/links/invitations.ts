import type { Transaction } from 'sequelize';
import { ROLES, type Role } from '../../../common/roles';
import { isActive, roleOf, type Account } from '../accounts/account';
import type { Context } from '../context';

export interface Invitation {
  id: string;
  email: string;
  role: Role;
  expiresAt: Date;
  inviter: Pick<Account, 'id' | 'email' | 'name' | 'role' | 'status'>;
}

const INVITABLE: Partial<Record<Role, readonly Role[]>> = { ADMIN: ROLES, ORGANIZER: ['REFEREE'] };

/** The roles whose invitations someone may make, see and withdraw. */
export const invitableRoles = (account: Pick<Account, 'role' | 'status'>): readonly Role[] =>
  (isActive(account) ? INVITABLE[roleOf(account)] : undefined) ?? [];

type Parts = Pick<Context, 'database' | 'now'>;

const PENDING = `
  SELECT invitations.id, invitations.email, invitations.role, expires_at AS "expiresAt", json_build_object(
    'id', users.id::text, 'email', users.email, 'name', users.name, 'role', users.role, 'status', users.status
  ) AS inviter
  FROM invitations JOIN users ON users.id = inviter_id WHERE expires_at > $now`;

/** An invitation that can still be accepted. */
export async function findInvitation({ database, now }: Parts, id: string): Promise<Invitation | undefined> {
  const [found] = await database.select<Invitation>(`${PENDING} AND invitations.id = $id`, {
    id,
    now: new Date(now()),
  });
  return found && invitableRoles(found.inviter).includes(found.role) ? found : undefined;
}

/** The newest first. Without a limit, all of them. */
export function pendingInvitations(
  { database, now }: Parts,
  { roles, before, limit }: { roles: readonly Role[]; before?: string; limit?: number },
): Promise<Invitation[]> {
  return database.select<Invitation>(
    `${PENDING} AND invitations.role = ANY($roles) ${before ? 'AND invitations.id < $before' : ''}
     ORDER BY invitations.id DESC LIMIT $limit`,
    { roles, before, limit: limit ?? null, now: new Date(now()) },
  );
}

/** It takes the place of an earlier one of the same email and role. */
export async function addInvitation(
  { database }: Parts,
  { inviter, ...values }: Omit<Invitation, 'id'>,
  transaction: Transaction,
): Promise<Invitation> {
  const [added] = await database.select(
    `WITH replaced AS (DELETE FROM invitations WHERE email_key(email) = email_key($email) AND role = $role)
     INSERT INTO invitations (email, role, inviter_id, expires_at) VALUES ($email, $role, $inviterId, $expiresAt)
     RETURNING id`,
    { ...values, inviterId: inviter.id },
    transaction,
  );
  return { ...values, inviter, ...(added as { id: string }) };
}

/** Its links and its unsent mail go with it. False if it was gone already. */
export async function deleteInvitation({ database }: Parts, id: string, transaction: Transaction): Promise<boolean> {
  return (await database.select('DELETE FROM invitations WHERE id = $id RETURNING id', { id }, transaction)).length > 0;
}

export async function deleteInvitationsTo({ database }: Parts, email: string, transaction: Transaction): Promise<void> {
  await database.select('DELETE FROM invitations WHERE email_key(email) = email_key($email)', { email }, transaction);
}

/** Deletes the invitations that the inviter could not make with this role and status. */
export async function withdrawInvitations(
  { database }: Parts,
  inviter: Pick<Account, 'id' | 'role' | 'status'>,
  transaction: Transaction,
): Promise<void> {
  await database.select(
    'DELETE FROM invitations WHERE inviter_id = $id AND role <> ALL($roles::text[])',
    { id: inviter.id, roles: invitableRoles(inviter) },
    transaction,
  );
}
