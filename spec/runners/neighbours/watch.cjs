// A suite on msw and nock with only the set-up lines added. `runner` is `jest` or `vi`.
const axios = require('../../../node_modules/axios/dist/node/axios.cjs');

const URL = 'http://127.0.0.1:4010/graphql';
const body = (name) => JSON.stringify({ query: `query ${name} { a b }`, variables: { n: 1 } });
const post = (name) => fetch(URL, { method: 'POST', body: body(name) }).then((it) => it.json());

module.exports = ({ QueryMock }, other, answer, runner) => {
  const queryMock = new QueryMock();
  queryMock.attach();
  queryMock.watch(other);

  it('has the call, and the warning', async () => {
    answer(URL, { data: { a: 1 } });
    expect(await post('Partial')).toEqual({ data: { a: 1 } });
    expect(queryMock.variables()).toEqual({ n: 1 });
    expect(queryMock.warnings()[0].message).toMatch(
      /for "Partial" \(.*watch.*\), the root field b/,
    );
  });

  it('starts each test anew, also with a fake clock', async () => {
    runner.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate'] });
    answer(URL, { data: { a: 1, b: 2 } });
    await post('Whole').finally(() => runner.useRealTimers());
    expect(queryMock.responses()).toEqual([{ data: { a: 1, b: 2 } }]);
  });

  if ('XMLHttpRequest' in globalThis) {
    const isWritable = Reflect.set(globalThis, 'XMLHttpRequest', XMLHttpRequest);
    it('has the call of an XHR, whose class a test can still replace', async () => {
      answer(URL, { data: { a: 1, b: 2 } });
      const { data } = await axios.post(URL, body('Whole'), { adapter: 'xhr' });
      expect(queryMock.responses()).toEqual([data]);
      expect(isWritable).toBe(true);
    });
  }

  it('fails: swallows a miss', () => post('Forgotten').catch(() => {}));
};
