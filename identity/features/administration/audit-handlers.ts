import type { Context } from '../../core/context';
import type { Handlers } from '../../http/operations';
import { checkFields, PROBLEMS } from '../../platform/refusal';
import { searchAuditLog, type AuditQuery } from '../../core/audit/search';

type Query = Omit<AuditQuery, 'from' | 'to'> & { from?: string; to?: string };

// RFC 3339 has leap seconds, which Date has not.
const timeProblem = (time?: Date) => (time && Number.isNaN(time.getTime()) ? PROBLEMS.invalid : undefined);

export function auditHandlers({ database }: Context): Handlers {
  return {
    async searchAuditLog({ request, response }) {
      const query = request.query as unknown as Query;
      const [from, to] = [query.from, query.to].map((text) => (text ? new Date(text) : undefined));
      checkFields({ from: timeProblem(from), to: timeProblem(to) });
      response.json(await searchAuditLog(database, { ...query, from, to }));
    },
  };
}
