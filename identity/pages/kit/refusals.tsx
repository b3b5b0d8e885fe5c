import { errorBody, type ErrorBody, type ErrorCode } from '../../../common/errors';
import { asRefusal, logCause } from '../../http/errors';
import { Layout } from './layout';
import { PATHS, type Visit } from './page';
import { texts, useTexts, useView } from './view';

const TEXTS = texts({
  en: {
    forbidden: 'No access',
    notFound: 'Page not found',
    title: 'That did not work',
    home: 'Go to the start',
    reference: 'If it keeps happening, give the organizers this reference:',
  },
  es: {
    forbidden: 'Sin acceso',
    notFound: 'Página no encontrada',
    title: 'Eso no funcionó',
    home: 'Ir al inicio',
    reference: 'Si sigue pasando, da esta referencia a la organización:',
  },
});

/** Refusals that are about one field, and the names that it goes by. */
const FIELDS_OF: Partial<Record<ErrorCode, string[]>> = {
  wrong_password: ['currentPassword', 'password'],
  invalid_code: ['code'],
  email_taken: ['email'],
};

/** Logs the error and sets the status as the API would, and gives what the page should say. */
export function refuse({ context, client, response, language, form }: Visit, error: unknown): ErrorBody {
  const refusal = asRefusal(error);
  const { code, details } = refusal;
  logCause(context.log, refusal, client.requestId);
  if (details.retryAfterMs) response.setHeader('retry-after', Math.ceil(details.retryAfterMs / 1000));
  const body = refusal.bodyIn(language);
  response.locals.code = code;
  // A 401 has to name a scheme of HTTP authentication, and a form is none.
  response.status(body.status === 401 ? 400 : body.status);
  const field = FIELDS_OF[code]?.find((name) => name in form);
  return field ? { ...errorBody('validation_failed', language), fields: { [field]: body.error } } : body;
}

export function ErrorPage({ status, error, fields = {} }: ErrorBody) {
  const t = useTexts(TEXTS);
  const { client } = useView();
  const titles: Partial<Record<number, string>> = { 403: t.forbidden, 404: t.notFound };
  return (
    <Layout title={titles[status] ?? t.title} narrow>
      <p>{error}</p>
      {Object.entries(fields).map(([name, problem]) => (
        <p>
          <code>{name}</code>: {problem}
        </p>
      ))}
      {status >= 500 && (
        <p class="muted">
          {t.reference} <code>{client.requestId}</code>
        </p>
      )}
      <a class="button" href={PATHS.home}>
        {t.home}
      </a>
    </Layout>
  );
}
