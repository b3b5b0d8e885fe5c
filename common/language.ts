import type { Language } from './errors';

/** Whether Accept-Language names Spanish before English. Also valid as an RE2 expression, for Envoy. */
export const PREFERS_SPANISH = '(([^e, ]|e[^ns,])[^,]*, *)*es([-;, ].*)?';

const SPANISH = new RegExp(`^${PREFERS_SPANISH}$`, 'i');

/** The gateway's choice of language. Browsers list languages in order of preference, so weights are not read. */
export const languageOf = (acceptLanguage: string | undefined): Language =>
  SPANISH.test(acceptLanguage ?? '') ? 'es' : 'en';
