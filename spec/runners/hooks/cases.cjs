// Only the tests whose titles start with "fails" may fail.
const assert = require('node:assert');

const url = 'http://127.0.0.1:4010/graphql';
const ask = (name) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: `query ${name} { a }` }),
  }).then((reply) => reply.json());

module.exports = ({ QueryMock }, { describe, it, beforeEach, afterEach }, withDone) => {
  describe('hooks', () => {
    const ran = [];
    afterEach(() => void ran.push('before ours'));
    new QueryMock().attach(url, { beforeEach, afterEach });
    afterEach(() => void ran.push('after ours'));

    it('fails for its miss', () => ask('Unmocked').catch(() => {}));
    it('follows all the other hooks', () => assert.equal(ran.length, 2));
    it('fails because of a miss', async () => {
      assert.ok(await ask('Behind').catch(() => false));
    });
  });

  if (!withDone) return;
  describe('done', () => {
    const queryMock = new QueryMock();
    queryMock.attach(url, { beforeEach, afterEach });
    const test = (title, body) => it(title, queryMock.isolate(withDone(body)));

    test('waits for done', (done) => {
      queryMock.mockQuery({ name: 'A', data: { a: 1 } });
      setTimeout(() => ask('A').then(() => done(), done), 20);
    });
    test('fails for a miss before done', (done) => {
      setTimeout(() => ask('Unmocked').catch(() => done()), 20);
    });
    test('fails by done', (done) => done(new Error('Its own')));
  });
};
