import { readVerificationLink, verifyEmail } from '../../features/verification/verify';
import { Button, Field, Form, Layout, page, PATHS, redirect, texts } from '../kit';
import { unlessDead } from '../components/input';
import { deadLink } from './dead-link';

const TEXTS = texts({
  en: {
    title: 'Verify your email',
    lead: (email: string) => `Confirm that ${email} is yours.`,
    password: 'Password',
    hint: 'The one you use for TechCup.',
    submit: 'Verify my email',
    forgot: 'Forgot it, or never made this account? Reset the password',
    done: (email: string) => `${email} is verified.`,
    dead: {
      advice: 'Your account shows whether the email is verified, and can send a new link.',
      action: 'Go to my account',
    },
  },
  es: {
    title: 'Verifica tu correo',
    lead: (email: string) => `Confirma que ${email} es tuyo.`,
    password: 'Contraseña',
    hint: 'La de tu cuenta de TechCup.',
    submit: 'Verificar mi correo',
    forgot: '¿La olvidaste, o no creaste esta cuenta? Restablece la contraseña',
    done: (email: string) => `${email} quedó verificado.`,
    dead: {
      advice: 'En tu cuenta puedes ver si el correo está verificado y pedir otro enlace.',
      action: 'Ir a mi cuenta',
    },
  },
});

export const verify = page({
  path: '/identity/verify',
  access: 'anyone',

  async show(visit) {
    const t = TEXTS[visit.language];
    const owner = await unlessDead(readVerificationLink(visit.context, visit.query.token ?? ''));
    if (!owner) return deadLink(visit, { ...t.dead, href: PATHS.account });
    const needsPassword = visit.caller?.account.id !== owner.id;
    return (
      <Layout title={t.title} lead={t.lead(owner.email)} narrow>
        <Form name="verify">
          {needsPassword && (
            <Field
              name="password"
              type="password"
              label={t.password}
              hint={t.hint}
              autocomplete="current-password"
              required
            />
          )}
          <Button>{t.submit}</Button>
        </Form>
        {needsPassword && <a href={PATHS.forgot}>{t.forgot}</a>}
      </Layout>
    );
  },

  forms: {
    async verify({ context, caller, client, language, query: { token = '' }, form: { password } }) {
      const { email } = await readVerificationLink(context, token);
      await verifyEmail(context, { token, caller, password, client });
      return redirect(caller ? PATHS.account : PATHS.login, TEXTS[language].done(email));
    },
  },
});
