import FakeTimers from '@sinonjs/fake-timers';
import { expect } from 'chai';
import nock from 'nock';
import { QueryMock } from 'querymock';
import { ENDPOINT, jsonPost, rejection } from '../support/helpers.mjs';

const init = jsonPost({ query: 'query Q { a }' });

describe('queryMock.fetch', () => {
  it('takes a string, a relative URL, a URL or a Request, and intercepts nothing', async () => {
    const queryMock = new QueryMock();
    const { fetch } = queryMock;
    queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    for (const args of [
      [ENDPOINT, init],
      ['/graphql', init],
      [new URL(ENDPOINT), init],
      [new Request(ENDPOINT, init)],
    ]) {
      const reply = await fetch(...args);
      expect([new URL(reply.url).pathname, await reply.json()]).to.deep.equal([
        '/graphql',
        { data: { a: 1 } },
      ]);
    }
    expect(nock.activeMocks()).to.deep.equal([]);
  });

  it('rejects with the reason of a signal, and drops the delay', async () => {
    const queryMock = new QueryMock();
    const mock = queryMock.mockQuery({ name: 'Q', delay: 60_000 });
    const reason = new Error('Enough');
    expect(
      await rejection(queryMock.fetch(ENDPOINT, { ...init, signal: AbortSignal.abort(reason) })),
    ).to.equal(reason);
    expect(mock.callCount).to.equal(0);

    const controller = new AbortController();
    const failed = rejection(
      queryMock.fetch(new Request(ENDPOINT, { ...init, signal: controller.signal })),
    );
    await mock.waitForCall();
    controller.abort(reason);
    expect(await failed).to.equal(reason);
    await queryMock.settled();
  });

  it('fails an open stream when its signal aborts', async () => {
    const queryMock = new QueryMock();
    const events = queryMock.mockSubscription({ name: 'S' });
    const controller = new AbortController();
    const request = jsonPost({ query: 'subscription S { a }' }, { accept: 'text/event-stream' });
    const reply = await queryMock.fetch(ENDPOINT, { ...request, signal: controller.signal });
    controller.abort();
    expect([(await rejection(reply.text())).name, events.subscriberCount]).to.deep.equal([
      'AbortError',
      0,
    ]);
  });

  it('answers with the clock frozen', async () => {
    const queryMock = new QueryMock();
    const release = queryMock.mockQueryWithControlledResolution({ name: 'Q', data: { a: 1 } });
    const clock = FakeTimers.install();
    try {
      const reply = queryMock.fetch(ENDPOINT, init);
      await release.waitForCall();
      release();
      expect(await (await reply).json()).to.deep.equal({ data: { a: 1 } });
    } finally {
      clock.uninstall();
    }
  });
});
