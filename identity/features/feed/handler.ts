import { errorBody } from '../../../common/errors';
import type { OperationsHandler } from '../../../common/operations';
import { FEED_PATH, feedCredential, VERIFICATION } from '../../../common/revocations';
import { sendJson } from '../../../common/server';
import type { Context } from '../../core/context';
import { readFeed, type FeedSource } from '../../core/revocations/feed';
import { secretMatcher } from '../../http/secrets';

/** What ext-authz asks of the operations port, by path. */
export function feedHandlers(
  source: FeedSource,
  { keys, signingKeys }: Pick<Context, 'keys' | 'signingKeys'>,
): Record<string, OperationsHandler> {
  const isFollower = secretMatcher(keys.map((key) => `Bearer ${feedCredential(key)}`));
  const forFollowers =
    (handler: OperationsHandler): OperationsHandler =>
    (request, response) =>
      isFollower(request.headers.authorization)
        ? handler(request, response)
        : sendJson(response, 401, errorBody('invalid_token'));

  return {
    [FEED_PATH]: forFollowers(async (request, response) => {
      const cursor = new URLSearchParams(request.url?.split('?')[1]).get('cursor') ?? '';
      const page = await readFeed(source, cursor);
      sendJson(response, 200, { ...page, keys: await signingKeys.readAccepted() });
    }),
    [VERIFICATION.path]: forFollowers(({ headers }, response) =>
      sendJson(response, 200, signingKeys.verify(headers[VERIFICATION.header]?.toString())),
    ),
  };
}
