import { searchAuditLog } from '../../core/audit/search';
import type { Context } from '../../core/context';
import type { Handlers } from '../../http/endpoints';
import { readAuditRange } from './audit-filters';

export function auditHandlers({ database, settings }: Context) {
  return {
    async searchAuditLog({ query, response }) {
      const { action, email, userId, limit = 50 } = query;
      const filters = { action, email, userId: userId?.toString(), ...readAuditRange(query, settings.TZ) };
      const { items, next } = await searchAuditLog(database, { ...filters, limit });
      response.json({ items: items.map(({ facts, ...item }) => item), next });
    },
  } satisfies Partial<Handlers>;
}
