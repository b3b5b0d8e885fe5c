import type { AuditAction } from '../../core/audit/record';
import { texts } from '../kit';

/** An audit row's facts, already in the reader's language. */
export interface Story {
  /** Absent when the reader acted. */
  actor?: string;
  /** The email of whoever it is about. */
  subject: string;
  subjectIs: 'reader' | 'actor' | 'another';
  role?: string;
  previousRole?: string;
  method?: string;
  inviter?: string;
  activated: boolean;
  allSessions: boolean;
  failure: 'password' | 'code' | 'email' | 'inactive';
}

type Sentences = (story: Story) => Record<AuditAction, string>;

const english: Sentences = ({ actor: who = 'You', subject, subjectIs, role = '', method, inviter, ...story }) => {
  const the = (thing: string) =>
    ({ reader: `your ${thing}`, actor: `their ${thing}`, another: `the ${thing} of ${subject}` })[subjectIs];
  const failure = {
    password: 'wrong password',
    code: 'wrong code',
    email: 'unknown email',
    inactive: 'inactive account',
  };
  return {
    LOGIN: `${who} signed in${method ? ` by ${method}` : ''}`,
    LOGOUT: `${who} signed out`,
    REGISTER: `${who} created ${the('account')}${role && ` as ${role}`}${inviter ? `, invited by ${inviter}` : ''}`,
    STATUS_CHANGE: `${who} ${story.activated ? 'activated' : 'deactivated'} ${the('account')}`,
    LOGIN_FAILED: `An attempt to get into ${the('account')} failed: ${failure[story.failure]}`,
    ROLE_CHANGE: `${who} changed ${the('role')} from ${story.previousRole ?? '?'} to ${role}`,
    PASSWORD_CHANGE: `${who} changed ${the('password')}`,
    SESSION_REVOKED: `${who} ended ${story.allSessions ? 'all' : 'one'} of ${the('sessions')}`,
    TOKEN_REUSE: `One of ${the('sessions')} was ended, as someone may have copied it`,
    PASSWORD_RESET_REQUESTED: `Someone asked for a link to reset ${the('password')}`,
    PASSWORD_RESET: `${who} reset ${the('password')} with a link`,
    RESET_LINK_ISSUED: `${who} made a link to reset ${the('password')}`,
    INVITATION_SENT: `${who} invited ${subjectIs === 'reader' ? 'you' : subject} as ${role}`,
    INVITATION_WITHDRAWN: `${who} withdrew ${the('invitation')} as ${role}`,
    EMAIL_VERIFIED: `${who} verified ${the('email')}`,
    FACTOR_ADDED: `${who} added a factor to ${the('account')}: ${method ?? '?'}`,
    FACTOR_REMOVED: `${who} removed ${method ? `a factor from ${the('account')}: ${method}` : the('second factors')}`,
  };
};

const spanish: Sentences = ({ actor, subject, subjectIs, role = '', method, inviter, ...story }) => {
  const did = (you: string, they: string) => (actor ? `${actor} ${they}` : you);
  const the = (article: 'el' | 'la' | 'los' | 'las', thing: string) => {
    const s = article.endsWith('s') ? 's' : '';
    return { reader: `tu${s} ${thing}`, actor: `su${s} ${thing}`, another: `${article} ${thing} de ${subject}` }[
      subjectIs
    ];
  };
  const [account, password, sessions] = [the('la', 'cuenta'), the('la', 'contraseña'), the('las', 'sesiones')];
  const failure = {
    password: 'contraseña incorrecta',
    code: 'código incorrecto',
    email: 'correo desconocido',
    inactive: 'cuenta inactiva',
  };
  const invited =
    subjectIs === 'reader' ? did('Te invitaste', 'te invitó') : `${did('Invitaste', 'invitó')} a ${subject}`;
  const removed = method ? `un factor de ${account}: ${method}` : the('los', 'segundos factores');
  return {
    LOGIN: `${did('Iniciaste', 'inició')} sesión${method ? ` con ${method}` : ''}`,
    LOGOUT: `${did('Cerraste', 'cerró')} sesión`,
    REGISTER: `${did('Creaste', 'creó')} ${account}${role && ` como ${role}`}${inviter ? `, por invitación de ${inviter}` : ''}`,
    STATUS_CHANGE: `${story.activated ? did('Activaste', 'activó') : did('Desactivaste', 'desactivó')} ${account}`,
    LOGIN_FAILED: `Falló un intento de entrar a ${account}: ${failure[story.failure]}`,
    ROLE_CHANGE: `${did('Cambiaste', 'cambió')} ${the('el', 'rol')} de ${story.previousRole ?? '?'} a ${role}`,
    PASSWORD_CHANGE: `${did('Cambiaste', 'cambió')} ${password}`,
    SESSION_REVOKED: `${did('Cerraste', 'cerró')} ${story.allSessions ? 'todas' : 'una de'} ${sessions}`,
    TOKEN_REUSE: `Se cerró una de ${sessions}, porque alguien pudo haberla copiado`,
    PASSWORD_RESET_REQUESTED: `Alguien pidió un enlace para restablecer ${password}`,
    PASSWORD_RESET: `${did('Restableciste', 'restableció')} ${password} con un enlace`,
    RESET_LINK_ISSUED: `${did('Creaste', 'creó')} un enlace para restablecer ${password}`,
    INVITATION_SENT: `${invited} como ${role}`,
    INVITATION_WITHDRAWN: `${did('Retiraste', 'retiró')} ${the('la', 'invitación')} como ${role}`,
    EMAIL_VERIFIED: `${did('Verificaste', 'verificó')} ${the('el', 'correo')}`,
    FACTOR_ADDED: `${did('Añadiste', 'añadió')} un factor a ${account}: ${method ?? '?'}`,
    FACTOR_REMOVED: `${did('Quitaste', 'quitó')} ${removed}`,
  };
};

export const WORDING = texts({
  en: { sentences: english, operator: 'An operator', someone: 'Someone' },
  es: { sentences: spanish, operator: 'El equipo técnico', someone: 'Alguien' },
});

export const ACTION_NAMES = texts<Record<AuditAction, string>>({
  en: {
    LOGIN: 'Sign-in',
    LOGOUT: 'Sign-out',
    REGISTER: 'Registration',
    STATUS_CHANGE: 'Change of status',
    LOGIN_FAILED: 'Failed sign-in',
    ROLE_CHANGE: 'Change of role',
    PASSWORD_CHANGE: 'Change of password',
    SESSION_REVOKED: 'Session ended',
    TOKEN_REUSE: 'Session copied',
    PASSWORD_RESET_REQUESTED: 'Reset asked for',
    PASSWORD_RESET: 'Password reset',
    RESET_LINK_ISSUED: 'Reset link made',
    INVITATION_SENT: 'Invitation sent',
    INVITATION_WITHDRAWN: 'Invitation withdrawn',
    EMAIL_VERIFIED: 'Email verified',
    FACTOR_ADDED: 'Factor added',
    FACTOR_REMOVED: 'Factor removed',
  },
  es: {
    LOGIN: 'Inicio de sesión',
    LOGOUT: 'Cierre de sesión',
    REGISTER: 'Registro',
    STATUS_CHANGE: 'Cambio de estado',
    LOGIN_FAILED: 'Intento fallido',
    ROLE_CHANGE: 'Cambio de rol',
    PASSWORD_CHANGE: 'Cambio de contraseña',
    SESSION_REVOKED: 'Sesión terminada',
    TOKEN_REUSE: 'Sesión copiada',
    PASSWORD_RESET_REQUESTED: 'Restablecimiento pedido',
    PASSWORD_RESET: 'Contraseña restablecida',
    RESET_LINK_ISSUED: 'Enlace de restablecimiento',
    INVITATION_SENT: 'Invitación enviada',
    INVITATION_WITHDRAWN: 'Invitación retirada',
    EMAIL_VERIFIED: 'Correo verificado',
    FACTOR_ADDED: 'Factor añadido',
    FACTOR_REMOVED: 'Factor quitado',
  },
});
