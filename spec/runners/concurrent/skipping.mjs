// Node 20 runs no afterEach for a test that skips itself.
import assert from 'node:assert';
import { afterEach, beforeEach, it } from 'node:test';
import { QueryMock } from 'querymock';

const queryMock = new QueryMock();
queryMock.attach('http://127.0.0.1:4010/graphql', { beforeEach, afterEach });

it(
  'is isolated',
  queryMock.isolate(() => queryMock.assertNotCalled()),
);
it('skips itself', (test) => test.skip());
for (const title of ['makes a call', 'starts without that call']) {
  it(title, async () => {
    queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    await fetch('http://127.0.0.1:4010/graphql?query=query Q { a }');
    assert.equal(queryMock.callCount, 1);
  });
}
