import { signedInRecently } from '../../core/credentials/check';
import type { Caller } from '../../core/sessions/authenticate';
import { Field, texts, type Visit } from '../kit';

const TEXTS = texts({ en: { password: 'Password' }, es: { password: 'Contraseña' } });

/** The field for a form that changes a factor: the password, or nothing after a recent sign-in. */
export async function proofField({ context, caller, language }: Visit<Caller>) {
  if (await signedInRecently(context, caller)) return undefined;
  return (
    <Field name="password" type="password" label={TEXTS[language].password} autocomplete="current-password" required />
  );
}
