/** Someone for whom the provider has vouched. */
export interface OutsidePerson {
  issuer: string;
  subject: string;
  /** Only if the provider says that it is theirs. */
  email?: string;
  name?: string;
}

type Claims = Record<string, unknown> & { iss: string; sub: string };

const isTrue = (claim: unknown) => claim === true || claim === 'true' || claim === 1 || claim === '1';

function ownsEmail(claims: Claims, email: string): boolean {
  // In Entra ID a tenant's admin, or a guest's own, can type any address. Only this claim says that its domain is proven.
  if (claims.tid !== undefined) return isTrue(claims.xms_edov);
  if (!isTrue(claims.email_verified)) return false;
  // Anyone can make a Google account on an address that they had once. Google answers for its own and for Workspace's.
  return claims.iss !== 'https://accounts.google.com' || typeof claims.hd === 'string' || /@gmail\.com$/i.test(email);
}

const storable = (claim: unknown) =>
  typeof claim === 'string' && /^[^\p{Cc}\p{Cs}]{1,255}$/u.test(claim) ? claim : undefined;

/** Throws unless the claims are of the issuer, and for Entra ID of the tenant that the issuer names. */
export function readClaims(claims: Claims, issuer: string): OutsidePerson {
  const { iss, tid } = claims;
  const trimmed = (url: string) => url.replace(/\/$/, '');
  if (trimmed(iss) !== trimmed(issuer)) throw new Error(`The token's issuer is ${iss}, and not OIDC_ISSUER`);
  const tenant = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/.exec(new URL(iss).pathname)?.[0];
  if (tid !== undefined && tenant !== undefined && tid !== tenant) throw new Error('The token is of another tenant');
  const [subject, email] = [storable(claims.sub), storable(claims.email)];
  if (subject === undefined) throw new Error("The token's subject cannot be stored");
  return {
    issuer: iss,
    subject,
    email: email && ownsEmail(claims, email) ? email : undefined,
    name: storable(claims.name),
  };
}
