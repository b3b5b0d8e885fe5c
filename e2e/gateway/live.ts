import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { WebSocket, WebSocketServer } from 'ws';

/** Makes a recording sibling echo on WebSockets. It chooses the subprotocol `scores` where that is offered. */
export function echoWebSockets(sibling) {
  const handleProtocols = (offered) => offered.has('scores') && 'scores';
  return new WebSocketServer({ server: sibling.server, handleProtocols }).on('connection', (socket, request) => {
    sibling.received.push({ path: request.url, headers: request.headersDistinct });
    socket.on('message', (message) => socket.send(String(message)));
  });
}

/** Gives the open socket with the status 101, or the refusal as `send` would. */
export function handshake(system, path, { protocols = [], token, ...options } = {}) {
  const headers = token && { authorization: `Bearer ${token}` };
  const socket = new WebSocket(system.url + path, protocols, { headers, ...options });
  const closed = new Promise((resolve) => socket.on('close', () => resolve(Date.now())));
  return new Promise((resolve, reject) => {
    socket.on('open', () => resolve({ status: 101, socket, closed })).on('error', reject);
    socket.on('unexpected-response', async (_, response) => {
      resolve({ status: response.statusCode, headers: response.headers, body: JSON.parse(await text(response)) });
    });
  });
}

export async function echoOf({ socket }, message) {
  socket.send(message);
  return String((await once(socket, 'message'))[0]);
}

/** Resolves when the answer begins. */
export async function subscribe(system, path, { token } = {}) {
  const headers = { accept: 'text/event-stream', ...(token && { authorization: `Bearer ${token}` }) };
  const [response] = await once(get(system.url + path, { headers, agent: false }), 'response');
  const events = [];
  response.on('data', (chunk) => events.push(String(chunk))).on('error', () => response.destroy());
  const closed = new Promise((resolve) => response.on('close', () => resolve(Date.now())));
  return { response, events, closed };
}
