import { passkeysOf, type Passkey } from '../../core/credentials/passkeys';
import { addPasskey, beginPasskey, removePasskey, renamePasskey } from '../../features/passkeys/manage';
import { Button, Card, Field, Form, Layout, page, PATHS, redirect, texts, Time, useTexts } from '../kit';
import { proofField } from '../components/proof';
import { Ceremony } from './ceremony';

export const PASSKEYS_PATH = `${PATHS.account}/passkeys`;

const TEXTS = texts({
  en: {
    title: 'Passkeys',
    about: "Sign in with your fingerprint, face or your phone's PIN, and no password.",
    add: 'Add a passkey',
    name: 'Name',
    hint: 'So that you can tell it from your others.',
    example: 'My phone',
    create: 'Create the passkey',
    unsupported: 'This needs JavaScript and a browser that supports passkeys.',
    added: 'Your passkey is ready.',
    since: 'Added:',
    used: 'Last used:',
    rename: 'Change the name',
    renamed: 'The name is changed.',
    remove: 'Remove',
    removed: 'That passkey no longer signs you in.',
    back: 'Back to my account',
  },
  es: {
    title: 'Llaves de acceso',
    about: 'Entra con tu huella, tu rostro o el PIN de tu celular, sin contraseña.',
    add: 'Añadir una llave de acceso',
    name: 'Nombre',
    hint: 'Para distinguirla de las demás.',
    example: 'Mi celular',
    create: 'Crear la llave',
    unsupported: 'Esto necesita JavaScript y un navegador que admita llaves de acceso.',
    added: 'Tu llave de acceso está lista.',
    since: 'Añadida:',
    used: 'Último uso:',
    rename: 'Cambiar el nombre',
    renamed: 'Cambiaste el nombre.',
    remove: 'Quitar',
    removed: 'Esa llave ya no sirve para entrar.',
    back: 'Volver a mi cuenta',
  },
});

function Creation({ options }: { options: string }) {
  const t = useTexts(TEXTS);
  return (
    <Layout title={t.add} lead={t.about} narrow>
      <Ceremony name="add" options={options} unsupported={t.unsupported}>
        <Field name="name" label={t.name} hint={t.hint} value={t.example} required />
        <Button>{t.create}</Button>
      </Ceremony>
      <a href={PASSKEYS_PATH}>{t.title}</a>
    </Layout>
  );
}

function Details({ passkey: { createdAt, lastUsedAt } }: { passkey: Passkey }) {
  const t = useTexts(TEXTS);
  return (
    <p class="muted">
      {t.since} <Time at={createdAt} />
      <br />
      {t.used} <Time at={lastUsedAt} />
    </p>
  );
}

export const passkeys = page({
  path: PASSKEYS_PATH,
  access: 'signed in',

  async show(visit) {
    const { context, caller, language, query, form } = visit;
    const t = TEXTS[language];
    if (form.options) return <Creation options={form.options} />;
    const known = await passkeysOf(context.database, caller.account.id);
    const proof = await proofField(visit);
    const chosen = known.find(({ id }) => id === query.id);
    if (chosen) {
      return (
        <Layout title={chosen.name} narrow>
          <Details passkey={chosen} />
          <Form name="rename">
            <Field name="name" label={t.name} value={chosen.name} required />
            <Button look="quiet">{t.rename}</Button>
          </Form>
          <Form name="remove" class="apart">
            {proof}
            <Button look="danger">{t.remove}</Button>
          </Form>
          <a href={PASSKEYS_PATH}>{t.title}</a>
        </Layout>
      );
    }
    return (
      <Layout title={t.title} lead={t.about} narrow>
        {known.map((passkey) => (
          <Card title={passkey.name}>
            <Details passkey={passkey} />
            <a href={`${PASSKEYS_PATH}?id=${passkey.id}`}>{`${t.rename} · ${t.remove}`}</a>
          </Card>
        ))}
        <Form name="begin">
          {proof}
          <Button>{t.add}</Button>
        </Form>
        <a href={PATHS.account}>{t.back}</a>
      </Layout>
    );
  },

  forms: {
    async begin({ context, caller, client, form: { password } }) {
      return <Creation options={JSON.stringify(await beginPasskey(context, { caller, client, password }))} />;
    },

    async add({ context, caller, client, language, form: { answer = '', name = '' } }) {
      await addPasskey(context, { caller, client, answer, name });
      return redirect(PASSKEYS_PATH, TEXTS[language].added);
    },

    async rename({ context, caller, language, query: { id = '' }, form: { name = '' } }) {
      await renamePasskey(context, { caller, id, name });
      return redirect(PASSKEYS_PATH, TEXTS[language].renamed);
    },

    async remove({ context, caller, client, language, query: { id = '' }, form: { password } }) {
      await removePasskey(context, { caller, client, id, password });
      return redirect(PASSKEYS_PATH, TEXTS[language].removed);
    },
  },
});
