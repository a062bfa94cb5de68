import nock from 'nock';
import { QueryMock } from 'querymock';
import { causeOf, ENDPOINT, jsonPost, mounted, ORIGIN, rejection } from './helpers.mjs';
import { later } from './hooks.mjs';

function unmounted(options) {
  const queryMock = new QueryMock(options);
  later(() => queryMock.cleanup());
  return queryMock;
}

/** Sends the test's fetches through nock, by interceptors that could match and never do. */
export function closeLane() {
  later(nock.cleanAll);
  for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS']) {
    nock(ORIGIN)
      .intercept(() => false, method)
      .optionally()
      .reply(500);
  }
}

const connectors = {
  'the direct lane': (options) => ({ queryMock: mounted(options), url: ENDPOINT, fetch }),
  nock(options) {
    closeLane();
    return { queryMock: mounted(options), url: ENDPOINT, fetch };
  },
  fetch(options) {
    const queryMock = unmounted(options);
    return { queryMock, url: ENDPOINT, fetch: queryMock.fetch };
  },
  async server(options) {
    const queryMock = unmounted(options);
    const { url, close } = await queryMock.listen();
    later(close);
    return { queryMock, url, fetch };
  },
};

/** Defines the same specs over each transport. `start(options)` gives a QueryMock and its client. */
export function overEachTransport(title, define) {
  for (const [transport, connect] of Object.entries(connectors)) {
    const start = async (options) => {
      const { queryMock, url, fetch } = await connect(options);
      const post = (body, headers, init) => fetch(url, { ...jsonPost(body, headers), ...init });
      const ask = async (query, variables, headers) =>
        (await post({ query, variables }, headers)).json();
      /** The message that a request fails with: an exception, but a reply on a real server. */
      const failure = async (...args) =>
        transport === 'server'
          ? (await ask(...args)).errors[0].message
          : causeOf(await rejection(ask(...args))).message;
      return { queryMock, url, fetch, post, ask, failure };
    };
    describe(`${title}, over ${transport}`, () => define(start, transport));
  }
}
