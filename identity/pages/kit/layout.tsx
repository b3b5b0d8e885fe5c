import type { ComponentChildren } from 'preact';
import { invitableRoles } from '../../core/links/invitations';
import { Button, Form } from './form';
import { address, PATHS } from './page';
import { texts, useTexts, useView } from './view';

const TEXTS = texts({
  en: {
    skip: 'Skip to the content',
    menu: 'Main',
    account: 'My account',
    console: 'Console',
    signOut: 'Sign out',
    error: 'Error',
    motto: 'Your university.\nYour team.\nYour cup.',
    about: 'One account for players, captains, referees and organizers.',
    other: { language: 'es', name: 'Español' },
  },
  es: {
    skip: 'Saltar al contenido',
    menu: 'Principal',
    account: 'Mi cuenta',
    console: 'Consola',
    signOut: 'Cerrar sesión',
    error: 'Error',
    motto: 'Tu universidad.\nTu equipo.\nTu copa.',
    about: 'Una sola cuenta para jugar, capitanear, arbitrar y organizar.',
    other: { language: 'en', name: 'English' },
  },
});

function Header() {
  const t = useTexts(TEXTS);
  const { caller, path, query, request, refusal, assetUrl } = useView();
  const link = (href: string, name: string) => (
    <a href={href} aria-current={path.startsWith(href) ? 'true' : undefined}>
      {name}
    </a>
  );
  // What answers a form, such as recovery codes, cannot be asked for again in another language.
  const canReload = request.method !== 'POST' || refusal;
  const { language, name } = t.other;
  return (
    <header class="masthead">
      <a class="skip" href="#content">
        {t.skip}
      </a>
      <a class="brand" href={PATHS.home}>
        <img src={assetUrl('crest.svg')} alt="" width="32" height="36" />
        <span>
          Tech<b>Cup</b>
        </span>
      </a>
      {caller && (
        <nav aria-label={t.menu}>
          {link(PATHS.account, t.account)}
          {invitableRoles(caller.account).length > 0 && link(PATHS.admin, t.console)}
          <Form name="signOut" to={PATHS.logout}>
            <Button look="link">{t.signOut}</Button>
          </Form>
        </nav>
      )}
      {canReload && (
        <a class="language" href={address(path, { ...query, lang: language })} lang={language} hreflang={language}>
          {name}
        </a>
      )}
    </header>
  );
}

interface Props {
  title: string;
  /** Under the title. */
  lead?: ComponentChildren;
  /** Above the title: a `<Tabs>`. */
  tabs?: ComponentChildren;
  /** For a page with one small task, which stands beside the picture of the pitch. */
  narrow?: boolean;
  /** In place of the refusal's own text. */
  error?: string;
  children?: ComponentChildren;
}

export function Layout({ title, lead, tabs, narrow, children, ...props }: Props) {
  const t = useTexts(TEXTS);
  const { language, notice, refusal, assetUrl } = useView();
  const error = props.error ?? refusal?.error;
  return (
    <html lang={language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="theme-color" content="#0b3524" />
        <title>{`${error ? `${t.error}: ` : ''}${title} · TechCup`}</title>
        <link rel="icon" href={assetUrl('crest.svg')} />
        <link rel="stylesheet" href={assetUrl('pages.css')} />
      </head>
      <body class={narrow ? 'narrow' : 'wide'}>
        <Header />
        {narrow && (
          <aside class="pitch">
            <img src={assetUrl('pitch.svg')} alt="" />
            <p class="motto">{t.motto}</p>
            <p>{t.about}</p>
          </aside>
        )}
        {tabs}
        <main id="content">
          <div class="heading">
            <h1>{title}</h1>
            {lead && <p class="muted">{lead}</p>}
          </div>
          {notice && (
            <p class="message good" role="status">
              {notice}
            </p>
          )}
          {error && (
            <p class="message bad" role="alert">
              {error}
            </p>
          )}
          {children}
        </main>
      </body>
    </html>
  );
}

/** A file of assets/. No other script runs. */
export function Script({ name }: { name: `${string}.browser.js` }) {
  const { assetUrl, scriptNonce } = useView();
  return <script type="module" src={assetUrl(name)} nonce={scriptNonce} />;
}
