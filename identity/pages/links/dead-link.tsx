import { errorBody } from '../../../common/errors';
import { Layout, texts, type Visit } from '../kit';

const TEXTS = texts({ en: { title: 'This link no longer works' }, es: { title: 'Este enlace ya no funciona' } });

/** Says what to do instead. */
export function deadLink(
  { language, response }: Visit,
  { advice, href, action }: Record<'advice' | 'href' | 'action', string>,
) {
  const { error, status } = errorBody('invalid_link', language);
  response.status(status);
  return (
    <Layout title={TEXTS[language].title} error={error} narrow>
      <p>{advice}</p>
      <a class="button" href={href}>
        {action}
      </a>
    </Layout>
  );
}
