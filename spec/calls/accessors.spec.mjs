import assert from 'node:assert';
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { firstFrame, jsonPost, outlasts, rejection, thrownBy, until } from '../support/helpers.mjs';
import { overEachTransport } from '../support/transports.mjs';

const query = 'mutation SaveBook($n: Int) { save(n: $n) }';

overEachTransport('Recording', (start) => {
  async function recording(calls, config) {
    const client = await start();
    const mock = client.queryMock.mockQuery({
      name: 'SaveBook',
      data: ({ n }) => ({ save: n }),
      ...config,
    });
    const send = (n) =>
      client.fetch(
        `${client.url}?n=${n}&t=a&t=b`,
        jsonPost({ query, variables: { n } }, { 'X-N': `${n}` }),
      );
    for (let n = 1; n <= calls; n++) await send(n);
    return { ...client, mock, send };
  }

  it('gives the first call and every call as plain data, on the handle and on the instance', async () => {
    const { mock, queryMock } = await recording(2);
    const both = (make) => [make(1), make(2)];
    for (const handle of [mock, queryMock]) {
      for (const [one, every, args, make] of [
        ['body', 'bodies', [], (n) => ({ query, variables: { n } })],
        ['headers', 'allHeaders', ['X-n', 'absent'], (n) => ({ 'x-n': `${n}`, absent: undefined })],
        ['url', 'urls', [], () => '/graphql'],
        ['query', 'queries', [], (n) => ({ n: `${n}`, t: ['a', 'b'] })],
        ['variables', 'allVariables', [], (n) => ({ n })],
        ['response', 'responses', [], (n) => ({ data: { save: n } })],
      ]) {
        assert.deepStrictEqual(handle[one](...args), make(1));
        assert.deepStrictEqual(handle[every](...args), both(make));
      }
      expect(handle.callCount).to.equal(2);
      expect(handle.header('x-N')).to.equal('1');
      expect(handle.headers()).to.include({ 'content-type': 'application/json', 'x-n': '1' });
    }
  });

  it('describes a call in full, with headers found in any case', async () => {
    const { mock } = await recording(2);
    const { headers, ...call } = mock.lastCall();
    expect(call).to.deep.equal({
      id: 'SaveBook',
      operationName: 'SaveBook',
      operation: 'mutation',
      query,
      variables: { n: 2 },
      method: 'POST',
      url: '/graphql',
      body: { query, variables: { n: 2 } },
      status: 200,
      response: { data: { save: 2 } },
    });
    expect(headers['X-N']).to.equal('2');
    expect(headers).to.have.property('Content-Type');
    assert.deepStrictEqual(headers, mock.allHeaders()[1]);
  });

  it('keeps its record from later changes, and after a reset', async () => {
    const data = (variables) => Object.assign(variables, { n: 'changed' });
    const { mock, queryMock } = await recording(1, { data });
    mock.variables().n = mock.body().variables.n = mock.calls()[0].variables.n = 'changed';
    mock.response().data = null;
    queryMock.getCalls().pop();
    expect(queryMock.getCalls()).to.have.length(1);
    queryMock.reset();
    expect([mock.variables(), mock.response()]).to.deep.equal([
      { n: 1 },
      { data: { n: 'changed' } },
    ]);
    expect(queryMock.getCalls()).to.deep.equal([]);
  });

  it('keeps arrival order when an async matcher holds up an earlier call', async () => {
    let arrived, finish;
    const first = new Promise((resolve) => (arrived = resolve));
    const matchVariables = ({ n }) =>
      n === 2 || new Promise((resolve) => arrived((finish = resolve)));
    const { mock, send } = await recording(0, { matchVariables });
    const slow = send(1);
    await first;
    await send(2);
    finish(true);
    await slow;
    expect(mock.allVariables()).to.deep.equal([{ n: 1 }, { n: 2 }]);
  });

  it('explains a first call that is not there', async () => {
    const { mock, failure } = await recording(0);
    expect(mock.bodies()).to.deep.equal([]);
    expect(() => mock.body()).to.throw(
      /"SaveBook" \(.*accessors.spec.mjs:\d+\) has not been called[^]*await/,
    );
    await failure('mutation SaveBok { save }');
    expect(() => mock.lastCall()).to.throw('No mock for mutation "SaveBok"');
  });

  it('waits for a call, past or future, and explains a timeout', async () => {
    const { mock, send } = await recording(1);
    expect((await mock.waitForCall()).variables).to.deep.equal({ n: 1 });
    const [second] = await Promise.all([mock.waitForCall({ count: 2 }), send(2)]);
    expect(second.response).to.deep.equal({ data: { save: 2 } });
    const error = await rejection(mock.waitForCall({ count: 3, timeout: 10 }));
    expect(error.message).to.match(/Waited for call 3.*10 ms.*had 2 calls/);
  });

  it('stops waiting at cleanup, and troubles only those who listen', async () => {
    const { mock, queryMock } = await recording(0);
    mock.waitForCall({ timeout: 60_000 });
    const awaited = rejection(queryMock.waitForCall({ timeout: 60_000 }));
    queryMock.cleanup();
    expect((await awaited).message).to.include('cleanup() came first');
  });

  it('settles when the handlers are done', async () => {
    let finish;
    const { mock, queryMock, send } = await recording(0, {
      data: () => new Promise((resolve) => (finish = resolve)),
    });
    const reply = send(1);
    await mock.waitForCall();
    const settled = queryMock.settled();
    // An idle QueryMock takes as many turns to settle as this one would without its handler.
    expect(await outlasts(settled, new QueryMock().settled())).to.equal(true);
    finish({ save: 1 });
    await settled;
    expect(mock.response()).to.deep.equal({ data: { save: 1 } });
    await reply;
  });

  for (const [when, giveUp] of Object.entries({
    'its client left': (_, controller) => controller.abort(),
    'a cleanup': (queryMock) => queryMock.cleanup(),
  })) {
    it(`still waits for a handler, once another has ended after ${when}`, async () => {
      const finishers = [];
      const { mock, queryMock } = await recording(0, {
        data: () => new Promise((resolve) => finishers.push(resolve)),
      });
      const send = (signal) => queryMock.fetch('/', { ...jsonPost({ query }), signal });
      const controller = new AbortController();
      const first = send(controller.signal).catch(() => {});
      await until(() => mock.callCount === 1);
      giveUp(queryMock, controller);
      finishers[0]({ save: 1 });
      await first;
      await queryMock.settled();

      const second = send();
      await until(() => mock.callCount === 2);
      expect(await outlasts(queryMock.settled(), new QueryMock().settled())).to.equal(true);
      finishers[1]({ save: 2 });
      await second;
    });
  }

  it('has ready checks that list the calls and point at the test', async () => {
    const { mock, queryMock } = await recording(2);
    mock.assertCalled();
    mock.assertCalled(2);
    mock.assertCalledWith({ variables: { n: 2 }, headers: { 'X-N': /2/ } });
    mock.assertCalledWith({ body: { query, variables: { n: 1 } } });

    const count = thrownBy(() => mock.assertCalled(1));
    expect(count).to.include({ name: 'AssertionError', actual: 2, expected: 1 });
    expect(count.message).to.include('with { n: 1 }').and.include('with { n: 2 }');
    expect(firstFrame(count)).to.include('accessors.spec.mjs');
    expect(() => mock.assertNotCalled()).to.throw('should have had 0 calls, but had 2');

    const content = thrownBy(() =>
      mock.assertCalledWith({ variables: { n: '2' }, headers: { 'x-n': '2' } }),
    );
    expect(content.message).to.include('variables.n: expected "2" (string), got 2 (number)');
    expect(content.actual).to.deep.equal({ variables: { n: 2 }, headers: { 'x-n': '2' } });

    const idle = queryMock.mockQuery({ name: 'Idle' });
    idle.assertNotCalled();
    expect(() => idle.assertCalled()).to.throw('Answered so far: mutation "SaveBook"');
    expect(() => idle.assertCalledWith({ variables: {} })).to.throw('had no calls');
  });

  it('asserts that a header which is undefined was not sent', async () => {
    const { mock } = await recording(1);
    mock.assertCalledWith({ headers: { 'X-Other': undefined } });
    expect(() => mock.assertCalledWith({ headers: { 'X-N': undefined } })).to.throw(
      'expected nothing, got "1"',
    );
  });

  it('keeps only the latest calls under limits.recordedCalls, but counts them all', async () => {
    const { queryMock, ask } = await start({ limits: { recordedCalls: 2 } });
    const mock = queryMock.mockQuery({ name: 'SaveBook' });
    for (const n of [1, 2, 3]) await ask(query, { n });
    expect([mock.callCount, queryMock.allVariables()]).to.deep.equal([3, [{ n: 2 }, { n: 3 }]]);
    expect((await rejection(mock.waitForCall())).message).to.include('limits.recordedCalls');
  });
});
