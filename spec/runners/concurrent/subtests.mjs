import assert from 'node:assert';
import { afterEach, beforeEach, it } from 'node:test';
import { QueryMock } from 'querymock';

const url = 'http://127.0.0.1:4010/graphql';
const queryMock = new QueryMock();
queryMock.attach(url, { beforeEach, afterEach });
const ask = async () => (await (await fetch(`${url}?query=query Q { a }`)).json()).data.a;

it("lends a test's mocks to its subtests, which keep their own apart", async (test) => {
  queryMock.mockQuery({ name: 'Q', data: { a: 'parent' } });
  assert.equal(await ask(), 'parent');
  await test.test('first', async () => {
    queryMock.mockQuery({ name: 'Q', data: { a: 'child' } });
    assert.equal(await ask(), 'child');
  });
  await test.test('skips itself', (child) => {
    queryMock.mockQuery({ name: 'Q', data: { a: 'skipped' } });
    child.skip();
  });
  await test.test('second', async () => {
    assert.deepEqual([await ask(), queryMock.callCount], ['parent', 1]);
  });
  assert.deepEqual([await ask(), queryMock.callCount], ['parent', 2]);
});

it('starts the next test clean', () => {
  assert.equal(queryMock.callCount, 0);
  queryMock.verify({ unused: true });
});
