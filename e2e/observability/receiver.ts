import { buffer } from 'node:stream/consumers';
import { serve } from '../../common/server';

/** The length-delimited fields of a protobuf message that have this number. */
function fields(message, wanted) {
  const found = [];
  let at = 0;
  const varint = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = message[at++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };
  while (at < message.length) {
    const tag = varint();
    const type = tag & 7;
    const length = type === 2 ? varint() : type === 0 ? (varint(), 0) : { 1: 8, 5: 4 }[type];
    if (type === 2 && tag >> 3 === wanted) found.push(message.subarray(at, at + length));
    at += length;
  }
  return found;
}

const text = (message, number, encoding = 'utf8') => fields(message, number)[0]?.toString(encoding);

const textAttributes = (message, number) =>
  Object.fromEntries(fields(message, number).map((pair) => [text(pair, 1), text(fields(pair, 2)[0], 1)]));

// The numbers are those of opentelemetry/proto/trace/v1/trace.proto.
const spansIn = (request) =>
  fields(request, 1).flatMap((resourceSpans) =>
    fields(resourceSpans, 2)
      .flatMap((scopeSpans) => fields(scopeSpans, 2))
      .map((span) => ({
        service: textAttributes(fields(resourceSpans, 1)[0], 1)['service.name'],
        traceId: text(span, 1, 'hex'),
        id: text(span, 2, 'hex'),
        parentId: text(span, 4, 'hex'),
        name: text(span, 5),
        attributes: textAttributes(span, 9),
      })),
  );

/** An OTLP/HTTP receiver under a path of its own. `everything` is all that it was sent, undecoded. */
export async function startReceiver() {
  const bodies = [];
  const server = await serve(
    async (request, response) => {
      if (request.url !== '/otlp/v1/traces') return response.writeHead(404).end();
      bodies.push(await buffer(request));
      response.writeHead(200, { 'content-type': 'application/x-protobuf' }).end();
    },
    { host: '127.0.0.1', port: 0 },
  );
  return {
    url: `http://127.0.0.1:${server.port}/otlp/`,
    spans: () => bodies.flatMap(spansIn),
    everything: () => Buffer.concat(bodies).toString(),
    stop: () => server.close(),
  };
}
