// Each does `size` units of work, checks that no call is lost or miscredited, and gives the time
// taken or the memory kept.
import assert from 'node:assert';
import 'nock';
import { dataFor, ENDPOINT, heap, roundTrip, timeOnce } from '../measure.mjs';

// nock's own fetch, captured before the direct lane is put in front of it.
const throughNock = fetch;
const { QueryMock } = await import('querymock');

const range = (size) => Array.from({ length: size }, (_, id) => id);

function eachCalledOnce(handles) {
  handles.forEach((handle, id) => assert.deepStrictEqual(handle.allVariables(), [{ id }]));
}

const mockEach = (queryMock, size) =>
  range(size).map((id) =>
    queryMock.mockQuery({ name: 'User', variables: { id }, data: dataFor(id) }),
  );

const work = {
  async mocks(queryMock, size) {
    const handles = mockEach(queryMock, size);
    for (const id of range(size)) await roundTrip(queryMock.fetch, 'User', id);
    eachCalledOnce(handles);
  },
  async args(queryMock, size) {
    const handles = range(size).map((id) =>
      queryMock.mockQuery({ field: 'user', args: { id }, data: dataFor(id) }),
    );
    for (const id of range(size)) await roundTrip(queryMock.fetch, 'User', id);
    eachCalledOnce(handles);
  },
  async calls(queryMock, size) {
    const handle = queryMock.mockQuery({ name: 'User', data: ({ id }) => dataFor(id) });
    for (const id of range(size)) await roundTrip(queryMock.fetch, 'User', id);
    assert.deepStrictEqual(
      handle.allVariables().map(({ id }) => id),
      range(size),
    );
  },
  async megabytes(queryMock, size) {
    const rows = range(size * 10_000).map((id) => ({ id, text: 'x'.repeat(78) }));
    queryMock.mockQuery({ name: 'User', data: { ...dataFor(1), rows } });
    assert.strictEqual((await roundTrip(throughNock, 'User', 1)).rows.length, rows.length);
  },
  async atOnce(queryMock, size) {
    const handles = mockEach(queryMock, size);
    await Promise.all(range(size).map((id) => roundTrip(throughNock, 'User', id)));
    eachCalledOnce(handles);
  },
};

export async function measure(kind, size, warmUp, what) {
  const queryMock = new QueryMock();
  queryMock.setup(ENDPOINT);
  await work[kind](queryMock, warmUp);
  queryMock.reset();
  const before = await heap();
  const time = await timeOnce(() => work[kind](queryMock, size));
  const memory = (await heap()) - before;
  queryMock.cleanup();
  return what === 'time' ? time : memory;
}
