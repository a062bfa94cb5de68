import fs from 'node:fs';
import { createServer } from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { QueryMock } from 'querymock';
import { later } from './hooks.mjs';

/** Nothing listens here, so a missed interception fails on this machine. */
export const ORIGIN = 'http://127.0.0.1:4010';
export const ENDPOINT = `${ORIGIN}/graphql`;
export const ROOT = path.join(import.meta.dirname, '../..');

const nockEntry = import.meta.resolve('nock');
export const NOCK_MAJOR = nockEntry.endsWith('/dist/index.js') ? 15 : 14;

/** A QueryMock on nock, cleaned up after the test. */
export function mounted(options, url = ENDPOINT) {
  const queryMock = new QueryMock(options);
  queryMock.setup(url);
  later(() => queryMock.cleanup());
  return queryMock;
}

/** Attaches it, and returns the hooks for the spec to run as a runner would. */
export function attachedHooks(queryMock, ...url) {
  const hooks = {};
  queryMock.attach(...url, {
    beforeEach: (hook) => (hooks.before = hook),
    afterEach: (hook) => (hooks.after = hook),
  });
  return hooks;
}

export const jsonPost = (body, headers) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', ...headers },
  body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
});

export async function ask(url, query, variables) {
  return (await fetch(url, jsonPost({ query, variables }))).json();
}

export async function rejection(promise) {
  const outcome = await promise.then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  if (!('error' in outcome)) throw new Error(`Expected a rejection, got ${String(outcome.value)}`);
  return outcome.error;
}

/** nock 15 wraps the error of a fetch in a TypeError. */
export const causeOf = (error) => (error.message === 'fetch failed' ? error.cause : error);

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected a throw');
}

export const firstFrame = ({ stack }) =>
  stack.split('\n').find((line) => line.startsWith('    at '));

/**
 * Whether a promise is still pending when `laterWork` is done. For a reply, wait until its request
 * has arrived and then send another over the same transport: a reply that was ready would come first.
 */
export async function outlasts(promise, laterWork) {
  let isPending = true;
  const note = () => (isPending = false);
  promise.then(note, note);
  await laterWork;
  return isPending;
}

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 1000) throw new Error(`Never became true: ${condition}`);
    await sleep(10);
  }
}

/** A real server on loopback, closed after the test. Resolves to its origin. */
export async function realServer(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  later(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  return `http://127.0.0.1:${server.address().port}`;
}

export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return String(port);
}

/** A folder with these files, removed after the test. */
export function folderWith(files = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'querymock-'));
  later(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    fs.writeFileSync(path.join(folder, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}
