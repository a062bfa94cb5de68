// The app's end of the connection to a test. Nothing of a call is sent until the other end has
// taken the token, so a port that has passed to another program learns nothing.
import http from 'node:http';
import type { Duplex } from 'node:stream';
import { isError } from '../../values/kinds';
import type { Marker } from './marker';

export const TUNNEL_PROTOCOL = 'querymock';
export const TOKEN_HEADER = 'x-querymock-token';
/** Of the call, as its own head does not say whether it was meant for https. */
export const ORIGIN_HEADER = 'x-querymock-origin';
const FAILURE_HEADER = 'x-querymock-failure';

// From before the hooks, ours and the app's.
const { request, Agent } = http;

type Connected = (error: Error | null, socket?: Duplex) => void;

/** An agent that takes a request for `url` to the test, without TLS and past any proxy. */
export function agentFor(marker: Marker, url: URL, protocol: string): http.Agent {
  return Object.assign(new Agent(), {
    protocol,
    defaultPort: protocol === 'https:' ? 443 : 80,
    createConnection: (_: unknown, done: Connected) => connect(marker, url, done),
  });
}

function connect({ port, token }: Marker, url: URL, done: Connected): void {
  const headers = {
    connection: 'upgrade',
    upgrade: TUNNEL_PROTOCOL,
    [TOKEN_HEADER]: token,
    [ORIGIN_HEADER]: url.origin,
  };
  const opening = request({ host: '127.0.0.1', port, headers, agent: new Agent() });
  const fail = () => {
    const message = `querymock: the call to ${url.origin}${url.pathname} was not sent, as the test that caused it has finished.`;
    done(Object.assign(new Error(message), { code: 'ECONNREFUSED' }));
  };
  opening.on('error', fail);
  opening.on('response', () => opening.destroy(new Error('refused')));
  opening.on('upgrade', (reply, socket) => {
    if (reply.headers.upgrade === TUNNEL_PROTOCOL) return done(null, socket);
    socket.destroy();
    fail();
  });
  opening.end();
}

/** On the test's end: sends a mock's network error as an interim reply, before the connection breaks. */
export function sendNetworkError(
  error: unknown,
  { socket, headersSent }: http.ServerResponse,
): void {
  if (headersSent || !isError(error)) return;
  const { name, message, code } = error as NodeJS.ErrnoException;
  // A header holds only so much.
  const text = encodeURIComponent(JSON.stringify({ name, message: message.slice(0, 1000), code }));
  socket?.write(`HTTP/1.1 102 Processing\r\n${FAILURE_HEADER}: ${text}\r\n\r\n`);
}

export function receiveNetworkError(outgoing: http.ClientRequest): http.ClientRequest {
  return outgoing.on('information', ({ headers }) => {
    const text = headers[FAILURE_HEADER];
    if (typeof text !== 'string') return;
    const fields = JSON.parse(decodeURIComponent(text)) as { message: string };
    outgoing.destroy(Object.assign(new Error(fields.message), fields));
  });
}
