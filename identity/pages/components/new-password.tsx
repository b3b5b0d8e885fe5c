import { Field, texts, useTexts } from '../kit';

const TEXTS = texts({
  en: { label: 'New password', hint: 'At least 8 characters. A few words make a good one.' },
  es: { label: 'Contraseña nueva', hint: 'Al menos 8 caracteres. Una frase de varias palabras funciona bien.' },
});

/** The email tells a password manager which account the password is for. */
export function NewPassword({ name = 'newPassword', email }: { name?: string; email: string }) {
  const t = useTexts(TEXTS);
  return (
    <>
      <input hidden autocomplete="username" value={email} />
      <Field name={name} type="password" label={t.label} hint={t.hint} autocomplete="new-password" required />
    </>
  );
}
