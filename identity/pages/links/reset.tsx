import { readResetLink, resetPassword } from '../../features/password/reset';
import { setDeviceCookie } from '../../http/cookies';
import { Button, Form, Layout, page, PATHS, redirect, texts } from '../kit';
import { unlessDead } from '../components/input';
import { NewPassword } from '../components/new-password';
import { deadLink } from './dead-link';

const TEXTS = texts({
  en: {
    title: 'Choose a new password',
    lead: (email: string) => `For ${email}. All of its open sessions will end.`,
    submit: 'Save the password',
    done: 'Your password is saved. Sign in with it.',
    dead: { advice: 'Each link works once, and for a short time.', action: 'Ask for a new link' },
  },
  es: {
    title: 'Elige una contraseña nueva',
    lead: (email: string) => `Para ${email}. Se cerrarán todas sus sesiones abiertas.`,
    submit: 'Guardar la contraseña',
    done: 'Tu contraseña quedó guardada. Inicia sesión con ella.',
    dead: { advice: 'Cada enlace sirve una sola vez, y por poco tiempo.', action: 'Pedir un enlace nuevo' },
  },
});

export const reset = page({
  path: '/identity/reset',
  access: 'anyone',

  async show(visit) {
    const t = TEXTS[visit.language];
    const account = await unlessDead(readResetLink(visit.context, visit.query.token ?? ''));
    if (!account) return deadLink(visit, { ...t.dead, href: PATHS.forgot });
    return (
      <Layout title={t.title} lead={t.lead(account.email)} narrow>
        <Form name="reset">
          <NewPassword email={account.email} />
          <Button>{t.submit}</Button>
        </Form>
      </Layout>
    );
  },

  forms: {
    async reset({ context, client, response, language, query: { token = '' }, form: { newPassword = '' } }) {
      await resetPassword(context, { token, newPassword, client });
      setDeviceCookie(response, context.settings, client.device);
      return redirect(PATHS.login, TEXTS[language].done);
    },
  },
});
