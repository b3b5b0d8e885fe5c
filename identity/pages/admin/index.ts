import type { Page } from '../kit';
import { audit, auditExport } from './audit';
import { changePages } from './changes';
import { invitations, withdrawal } from './invitations';
import { overview } from './overview';
import { people } from './people';
import { person } from './person';

export const adminPages: Page[] = [
  overview,
  people,
  person,
  ...changePages,
  invitations,
  withdrawal,
  audit,
  auditExport,
];
