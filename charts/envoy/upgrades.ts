import { extension, type Message } from './proto';

const WEBSOCKET = 'websocket';

/** For a route's action. Elsewhere Envoy refuses a WebSocket. */
export const WEBSOCKETS = { upgrade_configs: [{ upgrade_type: WEBSOCKET }] };

// Envoy's expressions have no "not": another word has another length, or another letter somewhere.
const ANOTHER_LENGTH = [`.{0,${WEBSOCKET.length - 1}}`, `.{${WEBSOCKET.length + 1},}`];
const ANOTHER_LETTER = Array.from(WEBSOCKET, (letter, at) => `.{${at}}[^${letter}].*`);

/** An offer such as TLS/1.2 or h2c may be ignored, and its sender expects an ordinary answer then. */
export const IGNORED_UPGRADES = [{ safe_regex: { regex: `(?i)${[...ANOTHER_LENGTH, ...ANOTHER_LETTER].join('|')}` } }];

/** Skips a filter for a handshake. Envoy has taken Upgrade off any other request. */
export function unlessWebSocket(filter: Message): Message {
  const input = {
    name: 'upgrade',
    typed_config: {
      '@type': 'type.googleapis.com/envoy.type.matcher.v3.HttpRequestHeaderMatchInput',
      header_name: 'upgrade',
    },
  };
  const predicate = { single_predicate: { input, value_match: { exact: WEBSOCKET, ignore_case: true } } };
  const on_match = { action: extension('skip', 'filters.common.matcher.action.v3.SkipFilter') };
  return extension(String(filter.name), 'common.matching.v3.ExtensionWithMatcher', {
    extension_config: filter,
    xds_matcher: { matcher_list: { matchers: [{ predicate, on_match }] } },
  });
}
