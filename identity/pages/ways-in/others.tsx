import { signInOptions, signInWithPasskey } from '../../features/passkeys/sign-in';
import { passkeyHost } from '../../features/passkeys/webauthn';
import { address, Button, texts, useTexts, useView, type Answer, type Visit } from '../kit';
import { OIDC_PATH } from '../oidc/sign-in';
import { Ceremony } from '../passkeys/ceremony';
import { finishSignIn } from '../sign-in/finish';

const TEXTS = texts({
  en: { university: 'Sign in with my university account', passkey: 'Sign in with a passkey' },
  es: { university: 'Entrar con mi cuenta de la universidad', passkey: 'Entrar con una llave de acceso' },
});

/** What the sign-in page offers beside the password. */
export function OtherWaysIn() {
  const t = useTexts(TEXTS);
  const { context, query } = useView();
  return (
    <>
      {context.provider && (
        <a class="button quiet" href={address(OIDC_PATH, { return_to: query.return_to })}>
          {t.university}
        </a>
      )}
      {passkeyHost(context.settings) && (
        <Ceremony name="passkey" options={JSON.stringify(signInOptions(context))}>
          <Button look="quiet">{t.passkey}</Button>
        </Ceremony>
      )}
    </>
  );
}

export const passkeyForm = async (visit: Visit): Promise<Answer> =>
  finishSignIn(visit, await signInWithPasskey(visit.context, visit.form.answer ?? '', visit.client));
