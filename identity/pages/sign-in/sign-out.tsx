import { endSession } from '../../core/sessions/end';
import { Button, forgetSession, Form, Layout, page, PATHS, redirect, texts, type Visit } from '../kit';

const TEXTS = texts({
  en: { title: 'Sign out', lead: 'This ends your session in this browser.', done: 'You have signed out.' },
  es: { title: 'Cerrar sesión', lead: 'Esto termina tu sesión en este navegador.', done: 'Cerraste tu sesión.' },
});

/** A frontend that was handed this session loses it too. */
export async function endVisitorsSession({ context, caller, client }: Visit): Promise<void> {
  if (!caller?.claims.sid) return;
  const event = { action: 'LOGOUT', actor: caller.account, details: 'Logged out of one browser', client } as const;
  await endSession(context, { userId: caller.account.id, sessionId: caller.claims.sid, event });
}

export const signOut = page({
  path: PATHS.logout,
  access: 'anyone',

  show({ caller, language }) {
    const t = TEXTS[language];
    if (!caller) return redirect(PATHS.login);
    return (
      <Layout title={t.title} lead={t.lead} narrow>
        <Form name="signOut">
          <Button>{t.title}</Button>
        </Form>
      </Layout>
    );
  },

  forms: {
    async signOut(visit) {
      await endVisitorsSession(visit);
      forgetSession(visit);
      return redirect(PATHS.login, TEXTS[visit.language].done);
    },
  },
});
