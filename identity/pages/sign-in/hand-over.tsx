import { handOver } from '../../core/sessions/hosted';
import { setRefreshCookie } from '../../http/cookies';
import { ASSETS_PATH, Form, Layout, page, PATHS, redirect, Script, texts } from '../kit';
import { destinationOf } from './destination';

/** It runs on the frontend's origin, and trades the refresh cookie for the frontend's auth_state. */
const FILE = 'techcup-sign-in.html';

const TEXTS = texts({
  en: {
    title: 'Opening TechCup',
    lead: (email: string) => `You are signed in as ${email}.`,
    needsScripts: 'The tournament site needs JavaScript. Turn it on and load this page again.',
  },
  es: {
    title: 'Abriendo TechCup',
    lead: (email: string) => `Entraste como ${email}.`,
    needsScripts: 'El sitio del torneo necesita JavaScript. Actívalo y vuelve a cargar esta página.',
  },
});

/** The only page that sets the frontend's refresh cookie. */
export const handOverPage = page({
  path: PATHS.handOver,
  access: 'signed in',

  show({ caller, language, form }) {
    const t = TEXTS[language];
    return (
      <Layout title={t.title} lead={t.lead(caller.account.email)} narrow>
        <noscript>
          <p class="message warn">{t.needsScripts}</p>
        </noscript>
        <Form name="handOver" />
        {/* After a refusal it would post again, for ever. */}
        {!form._form && <Script name="hand-over.browser.js" />}
      </Layout>
    );
  },

  forms: {
    async handOver({ context, caller, query, response }) {
      const destination = destinationOf(query.return_to, context.settings);
      if (!destination || destination.isHostedPage) return redirect(PATHS.account);
      setRefreshCookie(response, context.settings, (await handOver(context, caller)).refreshToken);
      const given = new URLSearchParams({ user: caller.account.id, path: destination.path });
      return redirect(`${destination.origin || ASSETS_PATH}/${FILE}#${given.toString()}`);
    },
  },
});
