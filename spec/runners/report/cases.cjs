// The tests of each file, whatever the runner. None uses `attach`, and all pass.
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');

const { writeSync } = fs;
const { env } = process;

const ask = (queryMock, name) =>
  queryMock
    .fetch(`http://127.0.0.1:4010/graphql?query=query ${name} { user { name email } }`)
    .catch(() => {});

/** Waits until another worker has begun too, so that one worker cannot take both files. */
async function meet(name) {
  fs.writeFileSync(`${env.MEETING}/${name}`, '');
  while (fs.readdirSync(env.MEETING).length < 2) await sleep(10);
}

module.exports = function define(name, QueryMock, runner) {
  const { describe, it, beforeEach, concurrently, fakeTimers } = runner;
  const user = { name: 'Ada', email: null };

  describe('group', () => {
    let queryMock;
    beforeEach(() => {
      queryMock = new QueryMock();
      queryMock.mockQuery({ name: 'User', data: { user } });
      queryMock.mockQuery({ name: 'Idle', data: { user } });
    });

    it('meets', () => meet(name));

    it('succeeds', () => ask(queryMock, 'User'));

    it('misses', () => ask(queryMock, 'Forgotten'));

    it('stubs all it can', async () => {
      const restoreTimers = fakeTimers();
      fs.writeSync = () => 0;
      process.env = {};
      queryMock.mockQuery({ name: 'Partial', data: { user: { name: 'Ada' } } });
      await ask(queryMock, 'Partial');
      fs.writeSync = writeSync;
      process.env = env;
      restoreTimers();
    });
  });

  // The one that begins first ends last.
  concurrently?.('overlap', (test) => {
    for (const [title, wait] of Object.entries({ slow: 90, quick: 10, middling: 50 })) {
      test(title, async () => {
        await sleep(wait);
        await ask(new QueryMock(), title);
      });
    }
  });
};
