import { errorBody } from '../../../common/errors';
import type { OperationsHandler } from '../../../common/operations';
import { feedCredential } from '../../../common/revocations';
import { sendJson } from '../../../common/server';
import type { Keyring } from '../../../common/tokens';
import { secretMatcher } from '../../http/secrets';
import { readFeed, type FeedSource } from '../../core/revocations/feed';

export function feedHandler(source: FeedSource, keys: Keyring): OperationsHandler {
  const isFollower = secretMatcher(keys.map((key) => `Bearer ${feedCredential(key)}`));
  return async (request, response) => {
    if (!isFollower(request.headers.authorization)) return sendJson(response, 401, errorBody('invalid_token'));
    const cursor = new URLSearchParams(request.url?.split('?')[1]).get('cursor') ?? '';
    sendJson(response, 200, await readFeed(source, cursor));
  };
}
