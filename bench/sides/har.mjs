// Loading a HAR of GraphQL calls among images, up to the reply to its last call.
import assert from 'node:assert';
import fs from 'node:fs';
import { QueryMock } from 'querymock';
import {
  dataFor,
  ENDPOINT,
  ORIGIN,
  queryFor,
  roundTrip,
  temporaryFile,
  timeOnce,
} from '../measure.mjs';

const headers = Array.from({ length: 12 }, (_, n) => ({
  name: `x-header-${n}`,
  value: 'x'.repeat(20),
}));
const image = { mimeType: 'image/png', encoding: 'base64', text: 'AAAA'.repeat(5000) };

/** One in ten is an image, and every other reply is in base64. */
function entryFor(id) {
  const rows = Array.from({ length: 40 }, (_, row) => ({
    id: row,
    title: `Row "${row}" of ${id}`,
  }));
  const text = JSON.stringify({ data: { ...dataFor(id), rows } });
  const postData = { text: JSON.stringify({ query: queryFor('User'), variables: { id } }) };
  const content = id % 2 ? { text } : { encoding: 'base64', text: btoa(text) };
  const isImage = id % 10 === 5;
  return {
    startedDateTime: new Date(id * 1000).toJSON(),
    request: isImage
      ? { method: 'GET', url: `${ORIGIN}/${id}.png`, headers }
      : { method: 'POST', url: ENDPOINT, headers, postData },
    response: { status: 200, headers, content: isImage ? image : content },
  };
}

/** Entry by entry, so that making it does not count as the peak of memory. Gives the last id. */
function write(file, megabytes) {
  const descriptor = fs.openSync(file, 'w');
  let [size, id] = [fs.writeSync(descriptor, '{"log":{"entries":[null'), 0];
  while (size < megabytes * 1e6 || id % 10 !== 1)
    size += fs.writeSync(descriptor, `,${JSON.stringify(entryFor(id++))}`);
  fs.writeSync(descriptor, ']}}');
  return id - 1;
}

/** The time, or how far the peak of the process's memory rises, in MB. */
export async function load(megabytes, what) {
  const file = temporaryFile('app.har');
  const last = write(file, megabytes);
  const queryMock = new QueryMock();
  const before = process.resourceUsage().maxRSS;
  const time = await timeOnce(async () => {
    queryMock.useRecording(file);
    assert.strictEqual((await roundTrip(queryMock.fetch, 'User', last)).rows.length, 40);
  });
  return what === 'time' ? time : (process.resourceUsage().maxRSS - before) / 1024;
}
