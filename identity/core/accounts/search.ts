import { Op } from 'sequelize';
import type { Database } from '../../platform/database/database';
import { listView } from './account';

export const USERS_BATCH = 1000;

export type ListedUser = ReturnType<typeof listView>;

export async function listUsers(database: Database, page: { after: number; limit: number }): Promise<ListedUser[]> {
  const rows = await database.users.findAll({
    attributes: ['id', 'email', 'name', 'role', 'status'],
    where: { id: { [Op.gt]: page.after } },
    order: ['id'],
    limit: page.limit,
    raw: true,
  });
  return rows.map(listView);
}

/** The text of a JSON array that starts with `first` and runs to the last user. No connection is held between batches. */
export async function* usersAsJson(database: Database, first: ListedUser[]): AsyncGenerator<string> {
  let batch = first;
  let separator = '[';
  for (let last = batch.at(-1); last; last = batch.at(-1)) {
    yield separator + JSON.stringify(batch).slice(1, -1);
    separator = ',';
    batch = await listUsers(database, { after: last.id, limit: USERS_BATCH });
  }
  yield ']';
}
