// An app whose server makes one call, by the client that the query string names.
import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import undici, { Agent, RetryAgent } from 'undici';

const post = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: '{"query":"query Q { a }"}',
};
const fetched = async (...args) => (await fetch(...args)).text();
const replyTo = async (outgoing) => text((await once(outgoing.end(post.body), 'response'))[0]);

/** Makes a dispatcher global for one call, and then closes it. */
async function underGlobal(dispatcher, url) {
  const before = undici.getGlobalDispatcher();
  undici.setGlobalDispatcher(dispatcher);
  const reply = await fetched(url, post);
  const { origin, pathname: path } = new URL(url);
  const direct = await undici.getGlobalDispatcher().request({ origin, path, ...post });
  const replies = new Set([reply, await direct.body.text()]);
  await undici.getGlobalDispatcher().close();
  undici.setGlobalDispatcher(before);
  return [...replies].join();
}

const clients = {
  fetch: (url) => fetched(url, post),
  undici: async (url) => (await undici.request(url, post)).body.text(),
  'node:http': (url) => replyTo(http.request(url, post)),
  'a ClientRequest': (url) => replyTo(new http.ClientRequest(url, post)),
  'a Request with its own dispatcher': (url) =>
    fetched(new Request(url, { ...post, dispatcher: new Agent() })),
  'its own route, called by a Request with a dispatcher': (url) => {
    const route = `http://127.0.0.1:${server.address().port}/?${new URLSearchParams({ by: 'fetch', url })}`;
    return fetched(new Request(route, { dispatcher: new Agent() }));
  },
  'a global RetryAgent': (url) => underGlobal(new RetryAgent(new Agent()), url),
  'a global dispatcher with interceptors': (url) =>
    underGlobal(new Agent().compose(undici.interceptors.retry()), url),
};

const server = http.createServer(async (request, response) => {
  const { by, url } = Object.fromEntries(new URL(request.url, 'http://127.0.0.1').searchParams);
  const failure = (error) => `${(error.cause ?? error).code}: ${(error.cause ?? error).message}`;
  response.setHeader('content-type', 'text/plain; charset=utf-8');
  response.end(by ? await clients[by](url).catch(failure) : '');
});
server.listen(0, '127.0.0.1', () => console.log(String(server.address().port)));
