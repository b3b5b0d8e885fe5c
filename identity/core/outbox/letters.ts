import type { Language } from '../../../common/errors';
import type { Role } from '../../../common/roles';
import type { Mail } from '../../platform/mail/mailer';
import type { Text } from '../../platform/refusal';
import { ROLE_NAMES } from '../accounts/role-names';
import { letterHtml } from './letter-html';
import type { QueuedMail } from './queue';

type Letter = { language: Language; to: string; url: string } & (
  { kind: Exclude<QueuedMail['kind'], 'invitation'> } | { kind: 'invitation'; role: Role; inviter: string }
);

type Wording = Record<'subject' | 'body' | 'button' | 'note', Text>;

const IF_NOT_YOU = {
  button: { en: 'It was not me', es: 'No fui yo' },
  note: {
    en: 'If it was you, there is nothing to do. If not, choose a new password now and tell an admin.',
    es: 'Si fuiste tú, no tienes que hacer nada. Si no, elige una contraseña nueva ahora y avisa a un administrador.',
  },
};

// Anyone can register any address under any name, so no mail to an account repeats that name.
const TO_ACCOUNTS = {
  reset: {
    subject: { en: 'Reset your TechCup password', es: 'Restablece tu contraseña de TechCup' },
    body: {
      en: 'Someone asked for a new password for your TechCup account.',
      es: 'Alguien pidió una contraseña nueva para tu cuenta de TechCup.',
    },
    button: { en: 'Choose a new password', es: 'Elegir una contraseña nueva' },
    note: {
      en: 'The link works once, for an hour. If you did not ask for it, ignore this mail: your password stays as it is.',
      es: 'El enlace sirve una vez, durante una hora. Si no lo pediste, ignora este correo: tu contraseña no cambia.',
    },
  },
  verify: {
    subject: { en: 'Confirm your email for TechCup', es: 'Confirma tu correo en TechCup' },
    body: {
      en: 'Confirm that this address is yours, to keep your TechCup account safe.',
      es: 'Confirma que esta dirección es tuya para proteger tu cuenta de TechCup.',
    },
    button: { en: 'Confirm my email', es: 'Confirmar mi correo' },
    note: {
      en: 'The link works for 7 days. If you made no account, ignore this mail.',
      es: 'El enlace sirve durante 7 días. Si no creaste ninguna cuenta, ignora este correo.',
    },
  },
  'password-changed': {
    subject: { en: 'Your TechCup password was changed', es: 'Tu contraseña de TechCup cambió' },
    body: {
      en: 'The password of your TechCup account was changed, and its earlier sessions were ended.',
      es: 'Se cambió la contraseña de tu cuenta de TechCup y se cerraron sus sesiones anteriores.',
    },
    ...IF_NOT_YOU,
  },
  'factors-changed': {
    subject: { en: 'Your ways of signing in to TechCup changed', es: 'Cambiaron tus formas de entrar a TechCup' },
    body: {
      en: 'An authenticator app, a passkey or an outside account was added to your TechCup account, or removed from it.',
      es: 'Se añadió o se quitó una app de autenticación, una llave de acceso o una cuenta externa en tu cuenta de TechCup.',
    },
    ...IF_NOT_YOU,
  },
} satisfies Record<string, Wording>;

const invitation = ({ role, inviter }: { role: Role; inviter: string }): Wording => ({
  subject: { en: 'You are invited to TechCup', es: 'Te invitaron a TechCup' },
  body: {
    en: `${inviter} invites you to TechCup, the university's football tournament. Your role: ${ROLE_NAMES.en[role]}.`,
    es: `${inviter} te invita a TechCup, el torneo de fútbol de la universidad. Tu rol: ${ROLE_NAMES.es[role]}.`,
  },
  button: { en: 'Accept the invitation', es: 'Aceptar la invitación' },
  note: {
    en: 'The invitation lasts 7 days. If it is not meant for you, ignore this mail.',
    es: 'La invitación dura 7 días. Si no es para ti, ignora este correo.',
  },
});

export function writeLetter(letter: Letter): Mail {
  const { language, to, url } = letter;
  const wording = letter.kind === 'invitation' ? invitation(letter) : TO_ACCOUNTS[letter.kind];
  const say = (part: keyof Wording) => wording[part][language].replace(/\s+/g, ' ');
  const parts = { subject: say('subject'), body: say('body'), button: say('button'), note: say('note') };
  return {
    to,
    subject: parts.subject,
    text: `${parts.body}\n\n${parts.button}:\n${url}\n\n${parts.note}\n`,
    html: letterHtml({ ...parts, language, url }),
  };
}
