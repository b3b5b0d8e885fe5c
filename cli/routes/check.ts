import { FindingsError, formatFinding } from '../../charts/routing/findings';
import { checkProject } from '../project/check';
import type { Report } from './report';

export function check(project: Parameters<typeof checkProject>[0]): Report {
  const findings = checkProject(project);
  const mistakes = findings.filter(({ warning }) => !warning);
  const warnings = findings.filter(({ warning }) => warning).map(formatFinding);
  if (mistakes.length === 0) return { data: findings, text: [...warnings, 'Found no mistakes.'].join('\n\n') };
  return { data: findings, text: warnings.join('\n\n'), failure: new FindingsError(mistakes).message };
}
