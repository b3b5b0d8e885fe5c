import { ROLES } from '../../../common/roles';
import { findAccount, roleOf, type Account } from '../../core/accounts/account';
import type { Action } from '../../core/accounts/admins';
import type { Context } from '../../core/context';
import { changeRole, changeStatus, endSessionsOfUser } from '../../features/administration/administer';
import { clearFactorsOfUser } from '../../features/totp/remove';
import { page, PATHS, redirect, ROLE_NAMES, Select, texts, useTexts, type Fields } from '../kit';
import { Confirmation, personPath } from './frame';
import { choiceIn, idIn } from './input';

/** What an admin can do to a person, by the last part of its page's path. */
const CHANGES = {
  role: (context, action, form) => changeRole(context, { ...action, role: choiceIn(form, 'role', ROLES) }),
  activate: (context, action) => changeStatus(context, { ...action, status: 'ACTIVE' }),
  deactivate: (context, action) => changeStatus(context, { ...action, status: 'INACTIVE' }),
  'end-sessions': endSessionsOfUser,
  'clear-factors': clearFactorsOfUser,
} satisfies Record<string, (context: Context, action: Action, form: Fields) => Promise<unknown>>;

type Change = keyof typeof CHANGES;

const WORDS = texts<Record<Change, { name: string; effect: string; done: string }>>({
  en: {
    role: {
      name: 'Change the role',
      effect: 'The new role counts at once. An administrator can see and change every account, yours included.',
      done: 'The role is saved.',
    },
    activate: {
      name: 'Activate the account',
      effect: 'This person will be able to sign in again, with the password that they had.',
      done: 'The account is active.',
    },
    deactivate: {
      name: 'Deactivate the account',
      effect:
        'This person is signed out everywhere, and cannot sign in until you activate the account again. The invitations and links that they made stop working.',
      done: 'The account is inactive.',
    },
    'end-sessions': {
      name: 'End all sessions',
      effect: 'This person is signed out on every device. Whoever knows the password can sign in again.',
      done: 'All sessions have ended.',
    },
    'clear-factors': {
      name: 'Clear second factors',
      effect:
        'Every way in but the password is taken away, recovery codes included, and the person is signed out everywhere. First make sure that it is really they who ask.',
      done: 'The second factors are cleared.',
    },
  },
  es: {
    role: {
      name: 'Cambiar el rol',
      effect:
        'El nuevo rol vale de inmediato. Quien administra puede ver y cambiar todas las cuentas, incluida la tuya.',
      done: 'El rol quedó guardado.',
    },
    activate: {
      name: 'Activar la cuenta',
      effect: 'Esta persona podrá volver a entrar, con la contraseña que tenía.',
      done: 'La cuenta está activa.',
    },
    deactivate: {
      name: 'Desactivar la cuenta',
      effect:
        'Se cierran todas las sesiones de esta persona, y no podrá entrar hasta que actives la cuenta de nuevo. Las invitaciones y los enlaces que creó dejan de servir.',
      done: 'La cuenta está inactiva.',
    },
    'end-sessions': {
      name: 'Cerrar todas las sesiones',
      effect: 'Se cierra la sesión en todos sus dispositivos. Quien sepa la contraseña puede volver a entrar.',
      done: 'Se cerraron todas las sesiones.',
    },
    'clear-factors': {
      name: 'Quitar los segundos factores',
      effect:
        'Se quita toda forma de entrar salvo la contraseña, incluidos los códigos de recuperación, y se cierran todas sus sesiones. Antes, asegúrate de que quien lo pide es de verdad esa persona.',
      done: 'Se quitaron los segundos factores.',
    },
  },
});

const TEXTS = texts({
  en: { role: 'Role', own: 'This is your own account. You may lose your access to the console.' },
  es: { role: 'Rol', own: 'Esta es tu propia cuenta. Puedes perder tu acceso a la consola.' },
});

const lookOf = (change: Change) => (change === 'role' || change === 'activate' ? 'primary' : 'danger');

export function ChangeLink({ to, of }: { to: Change; of: Account }) {
  return (
    <a class={`button ${lookOf(to) === 'danger' ? 'danger' : 'quiet'}`} href={`${personPath(of.id)}/${to}`}>
      {useTexts(WORDS)[to].name}
    </a>
  );
}

export const changePages = (Object.keys(CHANGES) as Change[]).map((change) =>
  page({
    path: `${personPath(':id')}/${change}`,
    access: ['ADMIN'],
    async show(visit) {
      const { context, caller, language } = visit;
      const t = TEXTS[language];
      const { name, effect } = WORDS[language][change];
      const account = await findAccount(context.database, idIn(visit));
      const who = [account.name, account.email].filter(Boolean).join(' · ');
      const back = personPath(account.id);
      return (
        <Confirmation title={name} lead={who} effect={effect} button={name} look={lookOf(change)} back={back}>
          {account.id === caller.account.id && <p class="message warn">{t.own}</p>}
          {change === 'role' && (
            <Select name="role" label={t.role} options={ROLE_NAMES[language]} value={roleOf(account)} />
          )}
        </Confirmation>
      );
    },
    forms: {
      async confirm(visit) {
        const { context, caller, client, form, language } = visit;
        const userId = idIn(visit);
        await CHANGES[change](context, { caller, client, userId }, form);
        // The console may now be closed to someone who changed their own account.
        const next = userId === caller.account.id ? PATHS.account : personPath(userId);
        return redirect(next, WORDS[language][change].done);
      },
    },
  }),
);
