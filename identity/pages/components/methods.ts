import type { Language } from '../../../common/errors';
import { texts } from '../kit';

const NAMES = texts<Partial<Record<string, string>>>({
  en: {
    password: 'password',
    totp: 'authenticator app',
    'recovery-code': 'recovery code',
    passkey: 'passkey',
    oidc: 'university account',
    registration: 'registration',
    invitation: 'invitation',
  },
  es: {
    password: 'contraseña',
    totp: 'app de autenticación',
    'recovery-code': 'código de recuperación',
    passkey: 'llave de acceso',
    oidc: 'cuenta universitaria',
    registration: 'registro',
    invitation: 'invitación',
  },
});

/** A way of signing in, such as `password+totp`, in words. */
export const methodName = (method: string, language: Language): string =>
  method
    .split('+')
    .map((part) => NAMES[language][part] ?? part)
    .join(language === 'es' ? ' y ' : ' and ');
