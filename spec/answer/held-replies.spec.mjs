import { expect } from 'chai';
import { causeOf, outlasts, rejection } from '../support/helpers.mjs';
import { overEachTransport } from '../support/transports.mjs';

const Q = 'query Q { a }';

function askOther({ queryMock, ask }) {
  queryMock.mockQuery({ name: 'Other', data: { a: 2 } });
  return ask('query Other { a }');
}

overEachTransport('Held replies', (start, transport) => {
  async function holding(config) {
    const client = await start();
    const release = client.queryMock.mockQueryWithControlledResolution({
      name: 'Q',
      data: { a: 1 },
      ...config,
    });
    return { ...client, release };
  }

  it('records on arrival and replies on release', async () => {
    const { ask, release, queryMock } = await holding();
    const replies = [ask(Q), ask(Q)];
    await release.waitForCall({ count: 2 });
    await queryMock.settled();
    expect(await outlasts(Promise.race(replies), askOther({ ask, queryMock }))).to.equal(true);
    expect(release.call(null)).to.equal(undefined);
    expect(await Promise.all(replies)).to.deep.equal([{ data: { a: 1 } }, { data: { a: 1 } }]);
    expect(release.callCount).to.equal(2);
  });

  it('may be released before the request', async () => {
    const { ask, release } = await holding();
    release();
    expect(await ask(Q)).to.deep.equal({ data: { a: 1 } });
  });

  it('fails the connection on reject', async () => {
    const { ask, release, queryMock } = await holding();
    const failed = rejection(ask(Q));
    await release.waitForCall();
    release.reject(new Error('Offline'));
    const error = causeOf(await failed);
    if (transport !== 'server') expect(error.message).to.equal('Offline');
    expect(release.lastCall().status).to.equal(undefined);
    queryMock.verify();
  });

  for (const ending of ['reset', 'cleanup']) {
    it(`stays unanswered after ${ending}, even if released then`, async () => {
      const { ask, release, queryMock } = await holding();
      const reply = ask(Q);
      await release.waitForCall();
      queryMock[ending]();
      release();
      // A QueryMock that was cleaned up intercepts nothing, so another must answer.
      const client = ending === 'cleanup' ? await start() : { ask, queryMock };
      expect(await outlasts(reply, askOther(client))).to.equal(true);
      expect(release.callCount).to.equal(1);
    });
  }

  it('lets the client abort', async () => {
    const { post, release } = await holding();
    const controller = new AbortController();
    const failed = rejection(post({ query: Q }, {}, { signal: controller.signal }));
    await release.waitForCall();
    controller.abort();
    expect((await failed).name).to.equal('AbortError');
    release();
    expect((await post({ query: Q })).status).to.equal(200);
  });
});
