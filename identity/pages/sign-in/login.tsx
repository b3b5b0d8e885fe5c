import { enterCode, logIn } from '../../features/sign-in/login';
import { confirmRequiredTotp } from '../../features/totp/enrol';
import { checkFields } from '../../platform/refusal';
import { address, Button, Field, Form, Layout, page, PATHS, redirect, texts, useTexts, useView } from '../kit';
import { missing, requireCode, typedEmailProblem, unlessDead } from '../components/input';
import { RecoveryCodes } from '../components/totp';
import { OtherWaysIn, passkeyForm } from '../ways-in/others';
import { destinationOf } from './destination';
import { enter, finishSignIn, nextAddress, secondStep } from './finish';

const TEXTS = texts({
  en: {
    title: 'Sign in',
    lead: 'Welcome back to the tournament.',
    already: (email: string) => `You are signed in as ${email}. Sign in here to change to another account.`,
    email: 'Email',
    password: 'Password',
    forgot: 'Forgot your password?',
    tooLate: 'That sign-in has expired. Please start again.',
    unlisted:
      'The link that brought you here leads to a site that is not ours, so you will go to your account instead.',
  },
  es: {
    title: 'Iniciar sesión',
    lead: 'Qué bueno verte de nuevo en el torneo.',
    already: (email: string) => `Tienes la sesión abierta como ${email}. Entra aquí para cambiar de cuenta.`,
    email: 'Correo electrónico',
    password: 'Contraseña',
    forgot: '¿Olvidaste tu contraseña?',
    tooLate: 'Ese inicio de sesión caducó. Empieza de nuevo.',
    unlisted: 'El enlace que te trajo lleva a un sitio que no es nuestro, así que irás a tu cuenta.',
  },
});

function FirstStep({ expired }: { expired: boolean }) {
  const t = useTexts(TEXTS);
  const { caller, query, context, refusal } = useView();
  const { return_to } = query;
  const lead = caller ? t.already(caller.account.email) : t.lead;
  return (
    <Layout title={t.title} lead={lead} error={expired ? t.tooLate : undefined} narrow>
      {return_to && !destinationOf(return_to, context.settings) && <p class="message warn">{t.unlisted}</p>}
      <Form name="password">
        <Field name="email" type="email" label={t.email} autocomplete="username" required autofocus={!refusal} />
        <Field name="password" type="password" label={t.password} autocomplete="current-password" required />
        <Button>{t.title}</Button>
      </Form>
      <a href={address(PATHS.forgot, { return_to })}>{t.forgot}</a>
      <OtherWaysIn />
    </Layout>
  );
}

export const login = page({
  path: PATHS.login,
  access: 'anyone',

  async show(visit) {
    const { ticket, secret, _form } = visit.form;
    if (visit.caller && visit.query.return_to && !_form) return redirect(nextAddress(visit));
    const step = ticket ? await unlessDead(secondStep(visit, { ticket, secret })) : undefined;
    return step ?? <FirstStep expired={ticket !== undefined} />;
  },

  forms: {
    passkey: passkeyForm,

    async password(visit) {
      const { email = '', password = '' } = visit.form;
      checkFields({ email: typedEmailProblem(email), password: missing(password) });
      return finishSignIn(visit, await logIn(visit.context, { email, password }, visit.client));
    },

    async code(visit) {
      const { context, client, form } = visit;
      return finishSignIn(
        visit,
        await enterCode(context, { ticket: form.ticket ?? '', code: requireCode(form.code), client }),
      );
    },

    async enrol(visit) {
      const { context, client, form } = visit;
      const step = { ticket: form.ticket ?? '', code: requireCode(form.code), client };
      const { recoveryCodes, outcome } = await confirmRequiredTotp(context, step);
      if (outcome.grant) await enter(visit, outcome.grant);
      return <RecoveryCodes codes={recoveryCodes} next={nextAddress(visit)} />;
    },
  },
});

export const home = page({
  path: PATHS.home,
  access: 'anyone',
  show: ({ caller }) => redirect(caller ? PATHS.account : PATHS.login),
});
