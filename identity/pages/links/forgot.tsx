import { emailProblem } from '../../core/accounts/email';
import { requestReset } from '../../features/password/reset';
import { checkFields } from '../../platform/refusal';
import { address, Button, Field, Form, Layout, page, PATHS, redirect, texts } from '../kit';

const TEXTS = texts({
  en: {
    title: 'Forgot your password?',
    lead: 'We will mail you a link with which to choose a new one.',
    email: 'Email',
    submit: 'Send me the link',
    back: 'Back to sign in',
    sent: (email: string) => `If ${email} has an account, a link is on its way. Look in your spam folder too.`,
    noMail:
      'This site sends no mail, as it lacks the setting SMTP_URL. Ask an admin of the tournament for a reset link.',
  },
  es: {
    title: '¿Olvidaste tu contraseña?',
    lead: 'Te enviaremos un enlace para que elijas una nueva.',
    email: 'Correo electrónico',
    submit: 'Enviarme el enlace',
    back: 'Volver a iniciar sesión',
    sent: (email: string) =>
      `Si ${email} tiene una cuenta, el enlace va en camino. Revisa también el correo no deseado.`,
    noMail:
      'Este sitio no envía correos, porque le falta el ajuste SMTP_URL. Pide un enlace a un administrador del torneo.',
  },
});

export const forgot = page({
  path: PATHS.forgot,
  access: 'anyone',

  show({ context: { mailer }, language, query: { return_to } }) {
    const t = TEXTS[language];
    return (
      <Layout title={t.title} lead={mailer && t.lead} narrow>
        {mailer ? (
          <Form name="forgot">
            <Field name="email" type="email" label={t.email} autocomplete="username" required />
            <Button>{t.submit}</Button>
          </Form>
        ) : (
          <p class="message warn">{t.noMail}</p>
        )}
        <a href={address(PATHS.login, { return_to })}>{t.back}</a>
      </Layout>
    );
  },

  forms: {
    async forgot({ context, client, language, path, query, form }) {
      const email = form.email?.trim() ?? '';
      checkFields({ email: emailProblem(email) });
      await requestReset(context, { email, client });
      return redirect(address(path, query), TEXTS[language].sent(email));
    },
  },
});
