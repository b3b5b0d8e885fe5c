import { featureSettings } from '../../../common/identity-settings';
import { readClaims } from './claims';

const GOOGLE = 'https://accounts.google.com';

test.each([
  [{ email: 'ana@example.edu', email_verified: true, hd: 'example.edu' }, 'ana@example.edu'],
  [{ email: 'ana@gmail.com', email_verified: true }, 'ana@gmail.com'],
  [{ email: 'ana@example.edu', email_verified: true }, undefined],
  [{ email: 'ana@example.edu', email_verified: 'false', hd: 'example.edu' }, undefined],
])("of Google's %j, the email %s is believed", (claims, email) => {
  expect(readClaims({ iss: GOOGLE, sub: '1', ...claims }, GOOGLE).email).toBe(email);
});

test.each(['common', 'organizations', 'consumers'])("Entra ID's %s endpoint is refused as an issuer", (endpoint) => {
  const { error } = featureSettings.OIDC_ISSUER.safeParse(`https://login.microsoftonline.com/${endpoint}/v2.0`);
  expect(error.message).toContain('your own tenant');
});
