/** A piece of Envoy's configuration. Envoy itself checks the shapes, in synth and in the tests. */
export type Message = Record<string, unknown>;

/** `type` is the message's name below `envoy.extensions.`. */
export function typed(type: string, fields: Message = {}): Message {
  return { '@type': `type.googleapis.com/envoy.extensions.${type}`, ...fields };
}

export function extension(name: string, type: string, fields?: Message): Message {
  return { name, typed_config: typed(type, fields) };
}

export const duration = (ms: number): string => `${ms / 1000}s`;

export const socketAddress = ({ host, port }: { host: string; port: number }): Message => ({
  socket_address: { address: host, port_value: port },
});

/** Replaces any header of that name. `format` may hold Envoy's `%COMMANDS%`. */
export function setHeader(key: string, format: string): Message {
  return { header: { key, value: format }, append_action: 'OVERWRITE_IF_EXISTS_OR_ADD' };
}

/** Makes text mean itself where Envoy expects a format. */
export const literal = (text: string): string => text.replaceAll('%', '%%');
