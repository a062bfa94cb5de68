import assert from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { QueryMock } from 'querymock';
import {
  dataFor,
  ENDPOINT,
  queryFor,
  roundTrip,
  temporaryFile,
  timeEach,
  timeOnce,
} from '../measure.mjs';

/** One request over global fetch, among 10,000 recordings or with one plain mock. */
export function replay(fromRecordings) {
  const queryMock = new QueryMock();
  queryMock.setup(ENDPOINT);
  if (!fromRecordings) {
    queryMock.mockQuery({ name: 'User', data: dataFor(0) });
    return timeEach(1000, () => roundTrip(fetch, 'User', 0));
  }
  const contracts = Array.from({ length: 10_000 }, (_, id) => ({
    request: {
      url: ENDPOINT,
      method: 'POST',
      payload: { query: queryFor('User'), variables: { id } },
    },
    response: { statusCode: 200, body: { data: dataFor(id) } },
  }));
  const file = temporaryFile();
  fs.writeFileSync(file, JSON.stringify(contracts, null, 2));
  queryMock.useRecording(file);
  return timeEach(1000, (run) => roundTrip(fetch, 'User', (run * 617) % 10_000));
}

/** Recording this many operations into an empty file, from a service in another process. */
export async function record(count) {
  const service = fork(path.join(import.meta.dirname, '../service.mjs'));
  const [url] = await once(service, 'message');
  const queryMock = new QueryMock();
  queryMock.setup(url);
  const send = (_, init) => fetch(url, init);
  const run = async (file, operations) => {
    queryMock.useRecording(file, { mode: 'all' });
    for (let id = 0; id < operations; id++) await roundTrip(send, 'User', id);
    assert.strictEqual(JSON.parse(fs.readFileSync(file)).length, operations);
  };
  await run(temporaryFile(), 100);
  return timeOnce(() => run(temporaryFile(), count)).finally(() => service.kill());
}
