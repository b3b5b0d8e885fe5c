import { FindingsError } from '../../charts/routing/findings';
import { checkProject } from '../project/check';
import type { Report } from './report';

export function check(project: Parameters<typeof checkProject>[0]): Report {
  const findings = checkProject(project);
  if (findings.length === 0) return { data: findings, text: 'Found no mistakes.' };
  return { data: findings, failure: new FindingsError(findings).message };
}
