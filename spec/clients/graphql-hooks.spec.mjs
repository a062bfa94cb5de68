import { createRequire } from 'node:module';
import { expect } from 'chai';
import { ClientContext, GraphQLClient, useQuery, useSubscription } from 'graphql-hooks';
import { createClient } from 'graphql-ws';
import { QueryMock } from 'querymock';
import { createElement } from 'react';
import { WebSocket } from 'ws';
import { withDom } from '../support/dom.mjs';
import { ENDPOINT, mounted } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';

const { APQMiddleware } = createRequire(import.meta.url)(
  'graphql-hooks/lib/middlewares/apqMiddleware',
);
const query = 'query User($id: ID) { user(id: $id) }';
const atModuleLevel = new GraphQLClient({ url: ENDPOINT });

describe('graphql-hooks', () => {
  const dom = withDom();
  const hookWith = (value, hook) =>
    dom.renderHook(hook, {
      wrapper: ({ children }) => createElement(ClientContext.Provider, { value }, children),
    });

  it('is intercepted when built at module level, also after a cleanup', async () => {
    for (const user of ['Ada', 'Grace']) {
      const queryMock = mounted();
      queryMock.mockQuery({ name: 'User', data: { user } });
      expect((await atModuleLevel.request({ query })).data).to.deep.equal({ user });
      queryMock.cleanup();
    }
  });

  it('queries by GET', async () => {
    const user = mounted().mockQuery({ name: 'User', variables: { id: 1 }, data: { user: 'Ada' } });
    const { result } = hookWith(new GraphQLClient({ url: ENDPOINT, useGETForQueries: true }), () =>
      useQuery(query, { variables: { id: 1 } }),
    );
    await dom.waitFor(() => expect(result.current.data).to.deep.equal({ user: 'Ada' }));
    expect(user.lastCall().method).to.equal('GET');
  });

  it('persists queries', async () => {
    const user = mounted().mockQuery({ name: 'User', data: { user: 'Ada' } });
    const client = new GraphQLClient({
      url: ENDPOINT,
      middleware: [APQMiddleware],
      logErrors: false,
    });
    for (let call = 0; call < 2; call++)
      expect((await client.request({ query })).data).to.deep.equal({ user: 'Ada' });
    expect(user.bodies().map((body) => 'query' in body)).to.deep.equal([true, false]);
  });

  it('uploads', async () => {
    const save = mounted().mockQuery({ name: 'Save' });
    const file = new File(['hi'], 'a.txt', { type: 'text/plain' });
    await atModuleLevel.request({
      query: 'mutation Save($file: Upload) { save(file: $file) }',
      variables: { file },
    });
    expect(save.variables().file).to.deep.equal({
      filename: 'a.txt',
      mimetype: 'text/plain',
      content: Buffer.from('hi'),
    });
  });

  it('subscribes over graphql-ws', async () => {
    const queryMock = new QueryMock();
    const ticks = queryMock.mockSubscription({ name: 'Ticks' });
    const { url, close } = await queryMock.listen();
    later(close);
    const subscriptionClient = createClient({
      url: url.replace('http', 'ws'),
      webSocketImpl: WebSocket,
    });
    const seen = [];
    const { unmount } = hookWith(new GraphQLClient({ url, subscriptionClient }), () =>
      useSubscription({ query: 'subscription Ticks { tick }', variables: {} }, ({ data }) =>
        seen.push(data.tick),
      ),
    );
    [1, 2].forEach((tick) => ticks.next({ tick }));
    await dom.waitFor(() => expect(seen).to.deep.equal([1, 2]));
    unmount();
    await dom.waitFor(() => expect(ticks.subscriberCount).to.equal(0));
  });
});
