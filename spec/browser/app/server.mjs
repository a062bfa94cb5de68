// An app whose server does what a request's query string says, and replies with what came of it.
import { createServer, get, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { text } from 'node:stream/consumers';

const body = (query) => JSON.stringify({ query });
const post = (query, headers) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', ...headers },
  body: body(query),
});
const replyTo = (outgoing) =>
  new Promise((resolve, reject) => outgoing.on('error', reject).on('response', resolve)).then(text);
const fetched = async (...args) => (await fetch(...args)).text();

/** A proxy that refuses everything. */
const refusing = { dispatch: (_, handler) => handler.onError(new Error('At the proxy')) };

const clients = {
  fetch: (url, query, headers) => fetched(url, post(query, headers)),
  'fetch with a Request': (url, query) => fetched(new Request(url, post(query))),
  'fetch with a dispatcher': (url, query) => fetched(url, { ...post(query), dispatcher: refusing }),
  'node:http': (url, query, headers) => {
    const request = url.startsWith('https') ? httpsRequest : httpRequest;
    return replyTo(request(url, post(query, headers)).end(body(query)));
  },
  'http.get': (url, query) => replyTo(get(`${url}?${new URLSearchParams({ query })}`)),
  axios: async (url, query) => {
    const { default: axios } = await import('axios');
    return (await axios.post(url, { query }, { responseType: 'text' })).data;
  },
  'axios with a proxy': async (url, query) => {
    const { default: axios } = await import('axios');
    const proxy = { protocol: 'http', host: '127.0.0.1', port: server.address().port };
    return (await axios.post(url, { query }, { responseType: 'text', proxy })).data;
  },
  undici: async (url, query) => {
    const { request } = await import('undici');
    return (await request(url, post(query))).body.text();
  },
  'graphql-ws': async (url, query) => {
    const [{ createClient }, { WebSocket }] = await Promise.all([
      import('graphql-ws'),
      import('ws'),
    ]);
    const client = createClient({ url: url.replace('http', 'ws'), webSocketImpl: WebSocket });
    for await (const result of client.iterate({ query })) return JSON.stringify(result);
  },
};

let putOff;

async function act(
  { url, by = 'fetch', query = 'query Q { a }', redirect, when },
  request,
  response,
) {
  // As apps do, to pass a session on.
  const passedOn = Object.entries(request.headers).filter(([name]) => name.startsWith('x-'));
  const call = () => clients[by](url, query, Object.fromEntries(passedOn));
  if (redirect) return void response.writeHead(302, { location: redirect });
  if (when === 'now') return putOff();
  if (when === 'later') {
    const outcome = new Promise((resolve) => (putOff = () => (resolve(), outcome))).then(call);
    return 'put off';
  }
  if (when === 'at the end of the body')
    return new Promise((resolve) => request.resume().on('end', () => resolve(call())));
  if (url) return call();
  return JSON.stringify([request.headers, request.rawHeaders, request.headersDistinct]);
}

function handle(request, response) {
  const parameters = Object.fromEntries(new URL(request.url, 'http://127.0.0.1').searchParams);
  response.setHeader('content-type', 'text/plain');
  act(parameters, request, response).then(
    (outcome) => response.end(outcome),
    (error) => response.end(`Failed: ${(error.cause ?? error).message}`),
  );
}

const server = createServer(handle);
// Its connections claim to come from another machine.
const remote = createServer(handle).on('connection', (socket) =>
  Object.defineProperty(socket, 'remoteAddress', { value: '192.0.2.1' }),
);
server.listen(0, '127.0.0.1', () =>
  remote.listen(0, '127.0.0.1', () => console.log(server.address().port, remote.address().port)),
);
