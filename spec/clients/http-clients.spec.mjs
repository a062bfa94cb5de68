import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import axios from 'axios';
import { expect } from 'chai';
import { JSDOM, VirtualConsole } from 'jsdom';
import nodeFetch from 'node-fetch';
import { WebSocket } from 'ws';
import { ENDPOINT, jsonPost, mounted, rejection, until } from '../support/helpers.mjs';

function send(body, headers) {
  const init = jsonPost(body, headers);
  return request(ENDPOINT, init).end(init.body);
}

/** Each posts a body, and resolves to the status and the text. */
const clients = {
  async axios(body) {
    const { status, data } = await axios.post(ENDPOINT, body, {
      headers: { 'X-Team': 'red' },
      proxy: false,
      validateStatus: null,
      responseType: 'text',
    });
    return [status, data];
  },
  async 'node-fetch'(body) {
    const reply = await nodeFetch(ENDPOINT, jsonPost(body, { 'X-Team': 'red' }));
    return [reply.status, await reply.text()];
  },
  async 'node:http'(body) {
    const [reply] = await once(send(body, { 'X-Team': 'red' }), 'response');
    return [reply.statusCode, await text(reply)];
  },
  async "jsdom's XHR from another origin"(body) {
    const { window } = new JSDOM('', {
      url: 'http://localhost:3000',
      virtualConsole: new VirtualConsole(),
    });
    const xhr = new window.XMLHttpRequest();
    xhr.open('POST', ENDPOINT);
    xhr.withCredentials = true;
    xhr.setRequestHeader('Content-Type', 'application/json');
    xhr.setRequestHeader('X-Team', 'red');
    xhr.send(JSON.stringify(body));
    await new Promise((resolve, reject) =>
      Object.assign(xhr, { onload: resolve, onerror: reject }),
    );
    return [xhr.status, xhr.responseText];
  },
};

for (const [name, post] of Object.entries(clients)) {
  describe(name, () => {
    const body = { query: 'query Q($s: String) { a(s: $s) }', variables: { s: 'é' } };

    it('is answered and recorded once', async () => {
      const mock = mounted().mockQuery({ name: 'Q', data: { a: 'é' } });
      expect(await post(body)).to.deep.equal([200, '{"data":{"a":"é"}}']);
      expect([mock.bodies(), mock.headers('x-team')]).to.deep.equal([[body], { 'x-team': 'red' }]);
    });

    it('gets an error status as a real response, and a broken connection as a failure', async () => {
      const queryMock = mounted();
      queryMock.mockQuery({
        name: 'Q',
        times: 1,
        status: 401,
        graphqlErrors: [{ message: 'Who?' }],
      });
      const broken = queryMock.mockQuery({ name: 'Q', networkError: true });
      expect(await post(body)).to.deep.equal([401, '{"errors":[{"message":"Who?"}]}']);
      await rejection(post(body));
      expect(broken.callCount).to.equal(1);
    });
  });
}

describe('node:http, on a stream', () => {
  it('leaves no subscriber behind when it hangs up', async () => {
    const ticks = mounted().mockSubscription({ name: 'Ticks' });
    const outgoing = send(
      { query: 'subscription Ticks { tick }' },
      { accept: 'text/event-stream' },
    );
    const [reply] = await once(outgoing, 'response');
    reply.on('error', () => {}).resume();
    expect(ticks.subscriberCount).to.equal(1);
    outgoing.destroy();
    await until(() => ticks.subscriberCount === 0);
  });

  it('is told that a WebSocket needs listen()', async () => {
    const queryMock = mounted();
    await once(new WebSocket(ENDPOINT.replace('http', 'ws')), 'error');
    expect(() => queryMock.verify()).to.throw('queryMock.listen()');
  });
});
