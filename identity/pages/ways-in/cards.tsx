import { outsideAccountsOf } from '../../core/credentials/outside-accounts';
import { passkeysOf } from '../../core/credentials/passkeys';
import type { Caller } from '../../core/sessions/authenticate';
import { unlink } from '../../features/oidc/link';
import { passkeyHost } from '../../features/passkeys/webauthn';
import { Badge, Button, Card, Form, PATHS, redirect, texts, type Answer, type Visit } from '../kit';
import { proofField } from '../components/proof';
import { OIDC_PATH } from '../oidc/sign-in';
import { PASSKEYS_PATH } from '../passkeys/manage';

const TEXTS = texts({
  en: {
    passkeys: 'Passkeys',
    count: (count: number) => `Passkeys: ${count}`,
    about: "Sign in with your fingerprint, face or your phone's PIN, and no password.",
    unavailable: 'They are not available here, as this site lacks a host name in the setting PUBLIC_URL.',
    manage: 'Manage my passkeys',
    university: 'University account',
    unlinked: 'Not linked',
    linked: 'Linked',
    link: 'Link it',
    unlink: 'Unlink it',
    warning: 'Without it you will need a password or a passkey to sign in.',
    done: 'Your university account is no longer linked.',
  },
  es: {
    passkeys: 'Llaves de acceso',
    count: (count: number) => `Llaves: ${count}`,
    about: 'Entra con tu huella, tu rostro o el PIN de tu celular, sin contraseña.',
    unavailable: 'No están disponibles aquí, porque a este sitio le falta un nombre de host en el ajuste PUBLIC_URL.',
    manage: 'Administrar mis llaves',
    university: 'Cuenta de la universidad',
    unlinked: 'Sin vincular',
    linked: 'Vinculada',
    link: 'Vincularla',
    unlink: 'Desvincularla',
    warning: 'Sin ella necesitarás una contraseña o una llave de acceso para entrar.',
    done: 'Tu cuenta de la universidad ya no está vinculada.',
  },
});

/** The account page's cards for passkeys and the outside account. */
export async function wayInCards(visit: Visit<Caller>) {
  const { context, caller, language } = visit;
  const t = TEXTS[language];
  const { length: count } = await passkeysOf(context.database, caller.account.id);
  const linked = await outsideAccountsOf(context.database, caller.account.id);
  const proof = linked.length > 0 && (await proofField(visit));
  return (
    <>
      <Card title={t.passkeys}>
        <p class="row">
          <Badge tone={count > 0 ? 'good' : 'plain'}>{t.count(count)}</Badge>
        </p>
        <p>{t.about}</p>
        {passkeyHost(context.settings) ? (
          <a class="button quiet" href={PASSKEYS_PATH}>
            {t.manage}
          </a>
        ) : (
          <p class="muted">{t.unavailable}</p>
        )}
      </Card>
      {context.provider && (
        <Card title={t.university}>
          <p class="row">
            {linked.length === 0 ? (
              <Badge>{t.unlinked}</Badge>
            ) : (
              linked.map(({ email }) => <Badge tone="good">{email ?? t.linked}</Badge>)
            )}
          </p>
          {linked.length === 0 ? (
            <a class="button quiet" href={OIDC_PATH}>
              {t.link}
            </a>
          ) : (
            <Form name="unlink">
              <p class="muted">{t.warning}</p>
              {proof}
              <Button look="danger">{t.unlink}</Button>
            </Form>
          )}
        </Card>
      )}
    </>
  );
}

export async function unlinkForm({
  context,
  caller,
  client,
  language,
  form: { password },
}: Visit<Caller>): Promise<Answer> {
  await unlink(context, { caller, client, password });
  return redirect(PATHS.account, TEXTS[language].done);
}
