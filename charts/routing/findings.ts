import { UsageError } from '../../common/settings';

export interface Finding {
  /** The route's id, where the finding is about a route that has one. */
  route: string | null;
  /** `file:line:column`, or as much of that as is known. */
  place: string | null;
  problem: string;
  fix: string;
  /** Worth a look, but it fails no command. */
  warning?: true;
}

export type Mistake = Pick<Finding, 'problem' | 'fix'>;

export class FindingsError extends UsageError {
  constructor(readonly findings: readonly Finding[]) {
    const count = findings.length === 1 ? '1 mistake' : `${findings.length} mistakes`;
    super([`Found ${count}.`, ...findings.map(formatFinding)].join('\n\n'));
  }
}

export function formatFinding({ route, place, problem, fix, warning }: Finding): string {
  const where = [place, route && `route ${route}`].filter(Boolean).join(', ');
  return [where, warning ? `Warning: ${problem}` : problem, fix].filter(Boolean).join('\n  ');
}
