import { join, linkExisting, readNewcomer } from '../../features/oidc/link';
import { checkFields } from '../../platform/refusal';
import {
  address,
  Button,
  Field,
  Form,
  Layout,
  page,
  PATHS,
  redirect,
  texts,
  useTexts,
  useView,
  type Visit,
} from '../kit';
import { pageCookie } from '../kit/cookies';
import { missing, typedEmailProblem, unlessDead } from '../components/input';
import { ProfileFields, readProfileFields } from '../components/profile';
import { finishSignIn } from '../sign-in/finish';

export const JOIN_PATH = '/identity/oidc/join';

/** A cookie and not a link, which could be sent to someone else for them to link the sender's outside account. */
export const newcomerCookie = pageCookie('newcomer');

const TEXTS = texts({
  en: {
    join: 'Complete your profile',
    joinLead: (email: string) => `This is your first time in TechCup. Your account will be ${email}.`,
    create: 'Create my account',
    haveOne: 'I already have an account, under another email',
    link: 'Link your account',
    linkLead: 'Sign in to your TechCup account once. From then on, your university account is enough.',
    unproven:
      'The university did not confirm your email, so it cannot make a new account. Register first, and then link it here.',
    email: 'Email',
    password: 'TechCup password',
    code: 'Code (only with two-step verification)',
    submit: 'Link and sign in',
    forgot: 'Forgot your password?',
    joined: 'Your account is ready. Welcome to TechCup!',
    linked: 'Your university account is linked.',
    tooLate: 'That sign-in has expired. Please start again.',
  },
  es: {
    join: 'Completa tu perfil',
    joinLead: (email: string) => `Es tu primera vez en TechCup. Tu cuenta será ${email}.`,
    create: 'Crear mi cuenta',
    haveOne: 'Ya tengo una cuenta, con otro correo',
    link: 'Vincula tu cuenta',
    linkLead: 'Entra una vez a tu cuenta de TechCup. Después te bastará con la de la universidad.',
    unproven:
      'La universidad no confirmó tu correo, así que no sirve para crear una cuenta. Regístrate primero y vincúlala aquí.',
    email: 'Correo electrónico',
    password: 'Contraseña de TechCup',
    code: 'Código (solo con verificación en dos pasos)',
    submit: 'Vincular y entrar',
    forgot: '¿Olvidaste tu contraseña?',
    joined: 'Tu cuenta está lista. ¡Te damos la bienvenida a TechCup!',
    linked: 'Tu cuenta de la universidad quedó vinculada.',
    tooLate: 'Ese inicio de sesión caducó. Empieza de nuevo.',
  },
});

const newcomerOf = (visit: Visit) => ({ token: newcomerCookie.read(visit) ?? '', client: visit.client });

function Linking({ email }: { email?: string }) {
  const t = useTexts(TEXTS);
  const { query, caller } = useView();
  return (
    <Layout title={t.link} lead={t.linkLead} narrow>
      {email === undefined && <p class="message warn">{t.unproven}</p>}
      <Form name="link">
        <Field
          name="email"
          type="email"
          label={t.email}
          value={query.link ? caller?.account.email : email}
          autocomplete="username"
          required
        />
        <Field name="password" type="password" label={t.password} autocomplete="current-password" required />
        <Field name="code" label={t.code} autocomplete="one-time-code" />
        <Button>{t.submit}</Button>
      </Form>
      <a href={address(PATHS.forgot, { return_to: query.return_to })}>{t.forgot}</a>
    </Layout>
  );
}

export const joinPage = page({
  path: JOIN_PATH,
  access: 'anyone',

  async show(visit) {
    const t = TEXTS[visit.language];
    const { return_to, link } = visit.query;
    const person = await unlessDead(readNewcomer(visit.context, newcomerOf(visit).token));
    if (!person) return redirect(address(PATHS.login, { return_to }), t.tooLate);
    if (link || !person.canJoin) return <Linking email={person.email} />;
    return (
      <Layout title={t.join} lead={t.joinLead(person.email ?? '')} narrow>
        <Form name="join">
          <ProfileFields fullName={person.name} />
          <Button>{t.create}</Button>
        </Form>
        <a href={address(JOIN_PATH, { return_to, link: '1' })}>{t.haveOne}</a>
      </Layout>
    );
  },

  forms: {
    async join(visit) {
      const outcome = await join(visit.context, { ...newcomerOf(visit), form: readProfileFields(visit) });
      newcomerCookie.clear(visit);
      return finishSignIn(visit, outcome, TEXTS[visit.language].joined);
    },

    async link(visit) {
      const { email = '', password = '', code } = visit.form;
      checkFields({ email: typedEmailProblem(email), password: missing(password) });
      const outcome = await linkExisting(visit.context, { ...newcomerOf(visit), email, password, code });
      newcomerCookie.clear(visit);
      return finishSignIn(visit, outcome, TEXTS[visit.language].linked);
    },
  },
});
