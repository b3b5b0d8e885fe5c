import type { Context } from '../../core/context';
import type { Handlers } from '../../http/operations';
import { checkFields, PROBLEMS } from '../../platform/refusal';
import { searchAuditLog } from '../../core/audit/search';

// RFC 3339 has leap seconds, which Date has not.
const timeProblem = (time?: Date) => (time && Number.isNaN(time.getTime()) ? PROBLEMS.invalid : undefined);

export function auditHandlers({ database }: Context) {
  return {
    async searchAuditLog({ query, response }) {
      const [from, to] = [query.from, query.to].map((text) => (text ? new Date(text) : undefined));
      checkFields({ from: timeProblem(from), to: timeProblem(to) });
      response.json(await searchAuditLog(database, { limit: 50, ...query, from, to }));
    },
  } satisfies Partial<Handlers>;
}
