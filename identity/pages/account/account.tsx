import { NO_PASSWORD, personView, type Account } from '../../core/accounts/account';
import { passwordProblem } from '../../core/credentials/policy';
import { recoveryCodesLeft } from '../../core/credentials/totp';
import type { ListedSession } from '../../core/sessions/list';
import { endOwnSession, logOut } from '../../features/own-sessions/end';
import { changePassword } from '../../features/password/change';
import { requestVerification } from '../../features/verification/verify';
import { checkFields } from '../../platform/refusal';
import {
  address,
  Badge,
  Button,
  Card,
  Field,
  forgetSession,
  Form,
  keepSession,
  Layout,
  page,
  PATHS,
  redirect,
  ROLE_NAMES,
  texts,
  useTexts,
  useView,
} from '../kit';
import { missing } from '../components/input';
import { NewPassword } from '../components/new-password';
import { readSessions, SessionsCard } from '../components/sessions';
import { unlinkForm, wayInCards } from '../ways-in/cards';
import { ActivityCard, readActivity } from './activity';
import { SecondFactorCard } from './second-factor';

const TEXTS = texts({
  en: {
    title: 'My account',
    verified: 'Email verified',
    unverified: 'Email not verified',
    verify: 'Send me a link to verify it',
    verifySent: (email: string) => `A link is on its way to ${email}.`,
    toFrontend: 'Go to the tournament',
    password: 'Password',
    currentPassword: 'Current password',
    noPassword: 'You have no password: you sign in with your university account.',
    setPassword: 'Get a link to choose one',
    change: 'Change the password',
    changed: 'Your password is changed, and your other sessions have ended.',
    end: 'End',
    endOn: (device: string) => `End the session on ${device}`,
    ended: 'That session has ended.',
    endAll: 'Sign out everywhere',
    allEnded: 'You have signed out everywhere.',
  },
  es: {
    title: 'Mi cuenta',
    verified: 'Correo verificado',
    unverified: 'Correo sin verificar',
    verify: 'Enviarme un enlace para verificarlo',
    verifySent: (email: string) => `El enlace va en camino a ${email}.`,
    toFrontend: 'Ir al torneo',
    password: 'Contraseña',
    currentPassword: 'Contraseña actual',
    noPassword: 'No tienes contraseña: entras con tu cuenta de la universidad.',
    setPassword: 'Pedir un enlace para elegir una',
    change: 'Cambiar la contraseña',
    changed: 'Cambiaste tu contraseña, y tus otras sesiones se cerraron.',
    end: 'Terminar',
    endOn: (device: string) => `Terminar la sesión en ${device}`,
    ended: 'Esa sesión terminó.',
    endAll: 'Cerrar todas mis sesiones',
    allEnded: 'Cerraste todas tus sesiones.',
  },
});

function Summary({ account }: { account: Account }) {
  const t = useTexts(TEXTS);
  const { language, context } = useView();
  const { name, email, role } = personView(account);
  const [frontend] = context.settings.FRONTEND_URL;
  const isVerified = account.emailVerifiedAt !== null;
  return (
    <section class="card person">
      <span class="shirt" aria-hidden="true">
        {/[\p{L}\p{N}]/u.exec(name)?.[0]}
      </span>
      <div>
        <h2>{name}</h2>
        {name !== email && <p class="muted">{email}</p>}
        <div class="row">
          <Badge>{ROLE_NAMES[language][role]}</Badge>
          <Badge tone={isVerified ? 'good' : 'warn'}>{isVerified ? t.verified : t.unverified}</Badge>
          {!isVerified && context.mailer && (
            <Form name="verify">
              <Button look="link">{t.verify}</Button>
            </Form>
          )}
        </div>
      </div>
      {frontend && (
        <a class="button" href={address(PATHS.handOver, { return_to: frontend })}>
          {t.toFrontend}
        </a>
      )}
    </section>
  );
}

export const account = page({
  path: PATHS.account,
  access: 'signed in',

  async show(visit) {
    const t = TEXTS[visit.language];
    const { account, claims } = visit.caller;
    const [sessions, activity, codesLeft] = await Promise.all([
      readSessions(visit, account.id),
      readActivity(visit),
      recoveryCodesLeft(visit.context, account),
    ]);
    const endButton = ({ id }: ListedSession, device: string) =>
      id !== claims.sid && (
        <Form name="endSession" hidden={{ id }}>
          <Button look="quiet" label={t.endOn(device)}>
            {t.end}
          </Button>
        </Form>
      );
    return (
      <Layout title={t.title}>
        <Summary account={account} />
        <div class="columns">
          <Card title={t.password}>
            {account.password === NO_PASSWORD ? (
              <>
                <p>{t.noPassword}</p>
                <a class="button quiet" href={PATHS.forgot}>
                  {t.setPassword}
                </a>
              </>
            ) : (
              <Form name="password">
                <Field
                  name="currentPassword"
                  type="password"
                  label={t.currentPassword}
                  autocomplete="current-password"
                  required
                />
                <NewPassword email={account.email} />
                <Button look="quiet">{t.change}</Button>
              </Form>
            )}
          </Card>
          <SecondFactorCard account={account} codesLeft={codesLeft} />
          {await wayInCards(visit)}
        </div>
        <SessionsCard {...sessions} action={endButton}>
          <Form name="endAll">
            <Button look="danger">{t.endAll}</Button>
          </Form>
        </SessionsCard>
        <ActivityCard {...activity} email={account.email} />
      </Layout>
    );
  },

  forms: {
    unlink: unlinkForm,

    async password(visit) {
      const { context, caller, client, language } = visit;
      const { currentPassword = '', newPassword = '' } = visit.form;
      checkFields({ currentPassword: missing(currentPassword), newPassword: passwordProblem(newPassword) });
      keepSession(visit, await changePassword(context, { caller, client, currentPassword, newPassword }));
      return redirect(PATHS.account, TEXTS[language].changed);
    },

    async verify({ context, caller, client, language }) {
      await requestVerification(context, { caller, client });
      return redirect(PATHS.account, TEXTS[language].verifySent(caller.account.email));
    },

    async endSession({ context, caller, client, language, form: { id = '' } }) {
      await endOwnSession(context, { caller, client, sessionId: id });
      return redirect(PATHS.account, TEXTS[language].ended);
    },

    async endAll(visit) {
      await logOut(visit.context, visit);
      forgetSession(visit);
      return redirect(PATHS.login, TEXTS[visit.language].allEnded);
    },
  },
});
