import { beginRequiredTotp } from '../../features/totp/enrol';
import { readTicket, type SignInOutcome } from '../../core/sessions/sign-in';
import type { Grant } from '../../core/sessions/tokens';
import {
  address,
  Button,
  Field,
  Form,
  keepSession,
  Layout,
  PATHS,
  redirect,
  texts,
  type Answer,
  type Visit,
} from '../kit';
import { TotpSetup } from '../components/totp';
import { destinationOf } from './destination';
import { endVisitorsSession } from './sign-out';

const TEXTS = texts({
  en: {
    title: 'Two-step verification',
    lead: (email: string) => `One more step to sign in as ${email}.`,
    code: 'Code',
    hint: 'The six digits from your authenticator app. Without your phone, type a recovery code.',
    submit: 'Verify',
    back: 'Start again',
    required: 'Your role needs two-step verification before you can sign in.',
  },
  es: {
    title: 'Verificación en dos pasos',
    lead: (email: string) => `Un paso más para entrar como ${email}.`,
    code: 'Código',
    hint: 'Los seis dígitos de tu app de autenticación. Si no tienes el celular, escribe un código de recuperación.',
    submit: 'Verificar',
    back: 'Empezar de nuevo',
    required: 'Tu rol necesita la verificación en dos pasos para poder entrar.',
  },
});

/** Where someone goes once signed in, by the query's `return_to`. */
export function nextAddress({ query: { return_to }, context }: Visit): string {
  const destination = destinationOf(return_to, context.settings);
  if (!destination) return PATHS.account;
  return destination.isHostedPage ? destination.path : address(PATHS.handOver, { return_to });
}

/** Whoever else was signed in here is signed out, as this browser can no longer do that for them. */
export async function enter(visit: Visit, grant: Grant): Promise<void> {
  if (visit.caller?.account.id !== String(grant.body.user.id)) await endVisitorsSession(visit);
  keepSession(visit, grant);
}

/** The step that a ticket waits for: an enrolment if there is a secret, and else a code. The login page takes both. */
export async function secondStep(visit: Visit, { ticket, secret }: { ticket: string; secret?: string }) {
  const t = TEXTS[visit.language];
  const { email } = (await readTicket(visit.context, ticket)).account;
  const to = address(PATHS.login, { return_to: visit.query.return_to });
  if (secret) return <TotpSetup email={email} secret={secret} lead={t.required} to={to} hidden={{ ticket }} />;
  return (
    <Layout title={t.title} lead={t.lead(email)} narrow>
      <Form name="code" to={to} hidden={{ ticket }}>
        <Field name="code" label={t.code} hint={t.hint} autocomplete="one-time-code" required autofocus />
        <Button>{t.submit}</Button>
      </Form>
      <a href={to}>{t.back}</a>
    </Layout>
  );
}

/** Every way in answers with this. No cookie is set until the outcome is a session. */
export async function finishSignIn(visit: Visit, outcome: SignInOutcome, notice?: string): Promise<Answer> {
  if (outcome.grant) {
    await enter(visit, outcome.grant);
    return redirect(nextAddress(visit), notice);
  }
  const { needs, ticket } = outcome;
  const offer = needs === 'enrolment' ? await beginRequiredTotp(visit.context, ticket) : undefined;
  return secondStep(visit, { ticket, secret: offer?.secret });
}
