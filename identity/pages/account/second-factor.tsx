import type { Account } from '../../core/accounts/account';
import { roleNeedsFactor } from '../../core/credentials/factors';
import { beginTotp, confirmTotp } from '../../features/totp/enrol';
import { removeTotp } from '../../features/totp/remove';
import { Badge, Button, Card, Form, Layout, page, PATHS, redirect, texts, useTexts, useView } from '../kit';
import { requireCode } from '../components/input';
import { proofField } from '../components/proof';
import { RecoveryCodes, TotpSetup } from '../components/totp';

const FEW_CODES = 3;

const TEXTS = texts({
  en: {
    title: 'Two-step verification',
    about: 'Signing in also asks for a code from your phone, so your password alone is not enough.',
    frontend: 'Where the tournament site has no box for the code, type its six digits right after your password.',
    on: 'On',
    off: 'Off',
    left: (count: number) => `Recovery codes left: ${count}`,
    unavailable: 'It is not available here, as this site lacks the setting DATA_KEY.',
    unverified: 'Verify your email. Until then, a password reset by mail turns this off.',
    setUp: 'Set it up',
    manage: 'Manage it',
    replace: 'Set it up again',
    replaceHint:
      'Setting it up again, as on a new phone, also gives you new recovery codes. The old app works until you finish.',
    remove: 'Turn it off',
    required: 'Your role needs it, so it cannot be turned off.',
    removed: 'Two-step verification is off.',
    back: 'Back to my account',
  },
  es: {
    title: 'Verificación en dos pasos',
    about: 'Al entrar se pide también un código de tu celular, así que tu contraseña sola no basta.',
    frontend:
      'Si el sitio del torneo no tiene casilla para el código, escribe sus seis dígitos justo después de tu contraseña.',
    on: 'Activa',
    off: 'Inactiva',
    left: (count: number) => `Códigos de recuperación restantes: ${count}`,
    unavailable: 'No está disponible aquí, porque a este sitio le falta el ajuste DATA_KEY.',
    unverified: 'Verifica tu correo. Mientras tanto, restablecer la contraseña por correo la desactiva.',
    setUp: 'Configurarla',
    manage: 'Administrarla',
    replace: 'Configurarla de nuevo',
    replaceHint:
      'Al configurarla de nuevo, por ejemplo en otro celular, recibes códigos de recuperación nuevos. La app anterior sirve hasta que termines.',
    remove: 'Desactivarla',
    required: 'Tu rol la necesita, así que no se puede desactivar.',
    removed: 'La verificación en dos pasos quedó desactivada.',
    back: 'Volver a mi cuenta',
  },
});

export function SecondFactorCard({ account, codesLeft }: { account: Account; codesLeft: number }) {
  const t = useTexts(TEXTS);
  const { settings, mailer } = useView().context;
  const isOn = account.totpSecret !== null;
  return (
    <Card title={t.title}>
      <p class="row">
        <Badge tone={isOn ? 'good' : 'plain'}>{isOn ? t.on : t.off}</Badge>
        {isOn && <Badge tone={codesLeft > FEW_CODES ? 'plain' : 'warn'}>{t.left(codesLeft)}</Badge>}
      </p>
      {isOn && mailer && account.emailVerifiedAt === null && <p class="message warn">{t.unverified}</p>}
      <p>{t.about}</p>
      <p class="muted">{settings.DATA_KEY ? t.frontend : t.unavailable}</p>
      {settings.DATA_KEY && (
        <a class="button quiet" href={PATHS.secondFactor}>
          {isOn ? t.manage : t.setUp}
        </a>
      )}
    </Card>
  );
}

export const secondFactor = page({
  path: PATHS.secondFactor,
  access: 'signed in',

  async show(visit) {
    const { context, caller, language, form } = visit;
    const t = TEXTS[language];
    const { account } = caller;
    if (form.secret) return <TotpSetup email={account.email} secret={form.secret} />;
    const isOn = account.totpSecret !== null;
    const isRequired = roleNeedsFactor(context.settings, account);
    const proof = await proofField(visit);
    return (
      <Layout title={t.title} lead={t.about} narrow>
        <Form name="begin">
          {isOn && <p>{t.replaceHint}</p>}
          {proof}
          <Button>{isOn ? t.replace : t.setUp}</Button>
        </Form>
        {isRequired && <p class="muted">{t.required}</p>}
        {isOn && !isRequired && (
          <Form name="remove" class="apart">
            {proof}
            <Button look="danger">{t.remove}</Button>
          </Form>
        )}
        <a href={PATHS.account}>{t.back}</a>
      </Layout>
    );
  },

  forms: {
    async begin({ context, caller, client, form: { password } }) {
      const { secret } = await beginTotp(context, { caller, client, password });
      return <TotpSetup email={caller.account.email} secret={secret} />;
    },

    async enrol({ context, caller, client, form }) {
      const codes = await confirmTotp(context, { caller, client, code: requireCode(form.code) });
      return <RecoveryCodes codes={codes} next={PATHS.account} />;
    },

    async remove({ context, caller, client, language, form: { password } }) {
      await removeTotp(context, { caller, client, password });
      return redirect(PATHS.account, TEXTS[language].removed);
    },
  },
});
