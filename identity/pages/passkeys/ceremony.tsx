import type { ComponentChildren } from 'preact';
import { Form, Script, texts, useTexts } from '../kit';

const TEXTS = texts({
  en: { failed: 'Your device gave no passkey. You can try again.' },
  es: { failed: 'Tu dispositivo no entregó una llave de acceso. Puedes intentarlo de nuevo.' },
});

interface Props {
  name: string;
  to?: string;
  /** For the browser's WebAuthn call, as JSON. */
  options: string;
  /** What a browser without scripts or passkeys shows in place of the children. */
  unsupported?: string;
  children: ComponentChildren;
}

/** A form whose button asks the device, and posts what it says as `answer`. */
export function Ceremony({ name, to, options, unsupported, children }: Props) {
  return (
    <Form name={name} to={to} hidden={{ answer: '', options }}>
      {unsupported && (
        <p class="message warn" data-unsupported>
          {unsupported}
        </p>
      )}
      <div class="ceremony" data-passkey={options} hidden>
        <p class="message warn" role="alert" hidden>
          {useTexts(TEXTS).failed}
        </p>
        {children}
      </div>
      <Script name="passkey.browser.js" />
    </Form>
  );
}
