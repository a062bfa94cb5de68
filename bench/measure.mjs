import assert from 'node:assert';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Nothing listens here, so a missed interception fails on this machine. */
export const ORIGIN = 'http://127.0.0.1:4010';
export const ENDPOINT = `${ORIGIN}/graphql`;

export const median = (numbers) =>
  numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Milliseconds for one run: the median of nine batches, after a warm-up of three. */
export async function timeEach(runsInBatch, work) {
  const batches = [];
  for (let batch = 0, run = 0; batch < 12; batch++) {
    const start = performance.now();
    for (let step = 0; step < runsInBatch; step++) {
      const result = work(run++);
      if (result instanceof Promise) await result;
    }
    batches.push((performance.now() - start) / runsInBatch);
  }
  return median(batches.slice(3));
}

export async function timeOnce(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Kilobytes in use once all that can be collected has been. */
export async function heap() {
  for (let pass = 0; pass < 3; pass++) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    globalThis.gc();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1024;
}

export function temporaryFile(name = 'recording.json') {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'querymock-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  return path.join(folder, name);
}

export const queryFor = (name) => `query ${name}($id: Int) { user(id: $id) { id name } }`;
export const dataFor = (id) => ({ user: { id, name: 'Ada' } });

/** Sends one operation, and checks that the reply is that of its own mock. */
export async function roundTrip(send, name, id) {
  const reply = await send(ENDPOINT, {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization: 'Bearer token' },
    body: JSON.stringify({
      query: queryFor(name),
      operationName: name,
      variables: { id },
    }),
  });
  const { data } = await reply.json();
  assert.strictEqual(data.user.id, id);
  return data;
}
