import type { Settings } from '../../settings';
import { refuseIfAny, type Profile } from './refusals';

/** For people who join by themselves. Family members have no address at the university. */
export function checkDomain(
  { REGISTRATION_DOMAINS: domains }: Pick<Settings, 'REGISTRATION_DOMAINS'>,
  profile: Profile,
) {
  if (domains.length === 0 || profile.schoolRelation === 'FAMILY_MEMBER') return;
  if (domains.includes(profile.email.slice(profile.email.lastIndexOf('@') + 1).toLowerCase())) return;
  const endings = domains.map((domain) => `@${domain}`);
  const email = {
    en: `Must end in ${endings.join(' or ')}, unless you register as a family member.`,
    es: `Debe terminar en ${endings.join(' o ')}, salvo que te registres como familiar.`,
  };
  refuseIfAny('validation_failed', profile, { email });
}
