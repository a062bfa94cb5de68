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
  queryMock.mockQuery({ name: 'Later', data: { a: 'later' } });
  await test.test('second', async () => {
    assert.deepEqual([await ask(), queryMock.callCount], ['parent', 1]);
    await fetch(`${url}?query=query Later { a }`);
  });
  assert.deepEqual([await ask(), queryMock.callCount], ['parent', 2]);
});

it("delivers a parent's held reply in a later subtest", async (test) => {
  const release = queryMock.mockQueryWithControlledResolution({ name: 'Q', data: { a: 'held' } });
  let asking;
  await test.test('asks', async () => {
    asking = ask();
    await release.waitForCall();
  });
  await test.test('releases', async () => {
    release();
    assert.equal(await asking, 'held');
  });
});

it('starts the next test clean', () => {
  assert.equal(queryMock.callCount, 0);
  queryMock.verify({ unused: true });
});
