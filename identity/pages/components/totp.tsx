import { encode } from 'uqr';
import { totpUri } from '../../core/credentials/totp';
import { Button, Field, Form, Layout, texts, useTexts, type Fields } from '../kit';

const TEXTS = texts({
  en: {
    title: 'Set up your authenticator app',
    scan: 'Scan this with an app such as Google Authenticator or Microsoft Authenticator.',
    qr: 'QR code for the authenticator app',
    open: 'On this phone? Open it in the app',
    key: 'Or type this key into the app:',
    code: 'Code',
    codeHint: 'The six digits that the app now shows.',
    confirm: 'Turn on',
    saveTitle: 'Save your recovery codes',
    saveLead: 'Two-step verification is on. If you lose your phone, each of these codes signs you in once.',
    once: 'They will not be shown again. Keep them somewhere other than your phone.',
    download: 'Download them',
    saved: 'I have saved them',
  },
  es: {
    title: 'Configura tu app de autenticación',
    scan: 'Escanea esto con una app como Google Authenticator o Microsoft Authenticator.',
    qr: 'Código QR para la app de autenticación',
    open: '¿Estás en el celular? Ábrelo en la app',
    key: 'O escribe esta clave en la app:',
    code: 'Código',
    codeHint: 'Los seis dígitos que muestra ahora la app.',
    confirm: 'Activar',
    saveTitle: 'Guarda tus códigos de recuperación',
    saveLead: 'La verificación en dos pasos está activa. Si pierdes el celular, cada código te deja entrar una vez.',
    once: 'No se mostrarán de nuevo. Guárdalos fuera de tu celular.',
    download: 'Descargarlos',
    saved: 'Ya los guardé',
  },
});

/** Black on white in either theme, which is what scanners expect. */
function QrCode({ text, label }: { text: string; label: string }) {
  const { data, size } = encode(text, { border: 4 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label} shape-rendering="crispEdges">
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} fill="#000" />
    </svg>
  );
}

interface SetupProps {
  email: string;
  secret: string;
  lead?: string;
  to?: string;
  hidden?: Fields;
}

/** Posts the form `enrol`. The secret comes back with it, only so that a wrong code can show the same picture. */
export function TotpSetup({ email, secret, lead, to, hidden }: SetupProps) {
  const t = useTexts(TEXTS);
  const uri = totpUri(email, secret);
  return (
    <Layout title={t.title} lead={lead} narrow>
      <p>{t.scan}</p>
      <QrCode text={uri} label={t.qr} />
      <a href={uri}>{t.open}</a>
      <p>
        {t.key} <code class="copy">{secret.replace(/.{4}(?!$)/g, '$& ')}</code>
      </p>
      <Form name="enrol" to={to} hidden={{ ...hidden, secret }}>
        <Field name="code" label={t.code} hint={t.codeHint} inputmode="numeric" autocomplete="one-time-code" required />
        <Button>{t.confirm}</Button>
      </Form>
    </Layout>
  );
}

export function RecoveryCodes({ codes, next }: { codes: string[]; next: string }) {
  const t = useTexts(TEXTS);
  const file = `data:text/plain,${encodeURIComponent(`${codes.join('\n')}\n`)}`;
  return (
    <Layout title={t.saveTitle} lead={t.saveLead} narrow>
      <p class="message warn">{t.once}</p>
      <ul class="copy codes">
        {codes.map((code) => (
          <li>
            <code>{code}</code>
          </li>
        ))}
      </ul>
      <a class="button quiet" href={file} download="techcup-recovery-codes.txt">
        {t.download}
      </a>
      <a class="button" href={next}>
        {t.saved}
      </a>
    </Layout>
  );
}
