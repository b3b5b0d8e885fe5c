import { personView } from '../../core/accounts/account';
import { passwordProblem } from '../../core/credentials/policy';
import { acceptInvitation, readInvitation } from '../../features/invitations/accept';
import { Button, Form, Layout, page, PATHS, ROLE_NAMES, texts } from '../kit';
import { unlessDead } from '../components/input';
import { NewPassword } from '../components/new-password';
import { ProfileFields, readProfileFields } from '../components/profile';
import { finishSignIn } from '../sign-in/finish';
import { deadLink } from './dead-link';

type Who = Record<'inviter' | 'email' | 'role', string>;

const TEXTS = texts({
  en: {
    title: 'Join TechCup',
    lead: ({ inviter, email, role }: Who) => `${inviter} has invited you as ${role}. Your account will be ${email}.`,
    submit: 'Create my account',
    done: 'Your account is ready. Welcome to TechCup!',
    dead: {
      advice: 'If you have accepted already, sign in. Otherwise ask whoever invited you for a new invitation.',
      action: 'Sign in',
    },
  },
  es: {
    title: 'Únete a TechCup',
    lead: ({ inviter, email, role }: Who) => `${inviter} te invitó como ${role}. Tu cuenta será ${email}.`,
    submit: 'Crear mi cuenta',
    done: 'Tu cuenta está lista. ¡Te damos la bienvenida a TechCup!',
    dead: {
      advice: 'Si ya aceptaste, inicia sesión. Si no, pide una invitación nueva a quien te invitó.',
      action: 'Iniciar sesión',
    },
  },
});

export const invitation = page({
  path: '/identity/invitation',
  access: 'anyone',

  async show(visit) {
    const t = TEXTS[visit.language];
    const found = await unlessDead(readInvitation(visit.context, visit.query.token ?? ''));
    if (!found) return deadLink(visit, { ...t.dead, href: PATHS.login });
    const { email } = found;
    const who = { email, inviter: personView(found.inviter).name, role: ROLE_NAMES[visit.language][found.role] };
    return (
      <Layout title={t.title} lead={t.lead(who)} narrow>
        <Form name="accept">
          <ProfileFields />
          <NewPassword name="password" email={email} />
          <Button>{t.submit}</Button>
        </Form>
      </Layout>
    );
  },

  forms: {
    async accept(visit) {
      const { password = '' } = visit.form;
      const profile = readProfileFields(visit, { password: passwordProblem(password) });
      const form = { ...profile, password, token: visit.query.token ?? '' };
      return finishSignIn(visit, await acceptInvitation(visit.context, form, visit.client), TEXTS[visit.language].done);
    },
  },
});
