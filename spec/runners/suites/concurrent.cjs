// Tests that overlap. Exactly one must fail: the one that swallows a miss.
const assert = require('node:assert');
const { setTimeout: sleep } = require('node:timers/promises');

const url = 'http://127.0.0.1:4010/graphql';
const ask = async (name) => (await (await fetch(`${url}?query=query ${name} { a }`)).json()).data.a;

module.exports = ({ querymock, concurrently, hooks, beforeEach }) => {
  const queryMock = new querymock.QueryMock();
  queryMock.attach(url, hooks);
  beforeEach?.(() => void queryMock.mockQuery({ name: 'Shared', data: { a: 'shared' } }));
  let running = 0;

  // More than runners run at once, so that some start while others are under way.
  for (const a of [60, 5, 40, 10, 30, 20, 15]) {
    const test = async () => {
      running++;
      const mock = queryMock.mockQuery({ name: 'A', data: { a } });
      assert.equal(await ask('A'), a);
      await sleep(a);
      assert.deepEqual([await ask('A'), mock.callCount, queryMock.callCount], [a, 2, 2]);
      if (beforeEach) assert.equal(await ask('Shared'), 'shared');
      assert.ok(running > 1, 'The tests did not overlap.');
    };
    concurrently(`gets its own ${a}`, queryMock.isolate(test));
  }
  concurrently(
    'swallows a miss',
    queryMock.isolate(() => ask('Unmocked').catch(() => {})),
  );
};
