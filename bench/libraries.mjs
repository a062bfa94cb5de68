// Each library behind one interface. Only the one that a process measures is imported.
import assert from 'node:assert';
import { dataFor, ENDPOINT, ORIGIN } from './measure.mjs';

const globalFetch = (...args) => fetch(...args);

function likeQueryMock(queryMock) {
  return {
    send: globalFetch,
    start: () => queryMock.setup(ENDPOINT),
    mock: (name, id) => queryMock.mockQuery({ name, variables: { id }, data: dataFor(id) }),
    stop: () => queryMock.cleanup(),
  };
}

function likeMsw({ setupServer }, graphql, HttpResponse) {
  const server = setupServer();
  // Its documented life cycle: listen once, and reset the handlers after each test.
  server.listen();
  const answer =
    (id) =>
    ({ variables }) =>
      variables.id === id ? HttpResponse.json({ data: dataFor(id) }) : undefined;
  return {
    server,
    send: globalFetch,
    start() {},
    mock: (name, id) => server.use(graphql.query(name, answer(id))),
    stop: () => server.resetHandlers(),
  };
}

export const libraries = {
  async querymock() {
    return likeQueryMock(new (await import('querymock')).QueryMock());
  },

  async 'querymock through nock'() {
    await import('nock');
    // nock's own fetch, captured before the direct lane is put in front of it.
    const send = fetch;
    return { ...(await libraries.querymock()), send };
  },

  async 'queryMock.fetch'() {
    const queryMock = new (await import('querymock')).QueryMock();
    return { ...likeQueryMock(queryMock), send: queryMock.fetch, start: () => queryMock.reset() };
  },

  async 'graphql-query-test-mock'() {
    const { default: nock } = await import('nock');
    const library = likeQueryMock(new (await import('graphql-query-test-mock')).QueryMock());
    // Its cleanup switches nock off, and its setup does not switch it on again.
    return { ...library, start: () => library.start(nock.isActive() || nock.activate()) };
  },

  async msw() {
    const { graphql, HttpResponse } = await import('msw');
    return likeMsw(await import('msw/node'), graphql, HttpResponse);
  },

  async 'msw, watched'() {
    const queryMock = new (await import('querymock')).QueryMock();
    const msw = await libraries.msw();
    queryMock.watch(msw.server);
    function stop() {
      assert.ok(queryMock.callCount > 0);
      msw.stop();
    }
    return { ...msw, start: () => queryMock.reset(), stop };
  },

  // The least that any check of replies through msw's public API must do.
  async 'msw, with its replies read'() {
    const msw = await libraries.msw();
    msw.server.events.on('response:mocked', ({ response }) => {
      void response.clone().body.getReader().read();
    });
    return msw;
  },

  async 'msw 3'() {
    const { graphql, HttpResponse, ...node } = await import(process.env.MSW_3);
    return likeMsw(node, graphql.link(ENDPOINT), HttpResponse);
  },

  async 'bare nock'() {
    const { default: nock } = await import('nock');
    const reply = (_, { variables }) => ({ data: dataFor(variables.id) });
    return {
      send: globalFetch,
      start: () => nock(ORIGIN).persist().post('/graphql').reply(200, reply),
      mock() {},
    };
  },

  async 'a bare stub'() {
    async function send(url, init) {
      const { variables } = await new Request(url, init).json();
      return Response.json({ data: dataFor(variables.id) });
    }
    return { send, start() {}, mock() {} };
  },
};
