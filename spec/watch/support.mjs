import axios from 'axios';
import { QueryMock } from 'querymock';
import { attachedHooks, ENDPOINT, jsonPost } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';

export const USER = 'query User($id: ID) { user(id: $id) { id name } }';
export const ADA = { user: { id: '1', name: 'Ada' } };
export const SCHEMA = `
  type Query { user(id: ID): User, admin: Boolean }
  type User { id: ID!, name: String, age: Int }`;

export function watching(other, options) {
  const queryMock = new QueryMock(options);
  const stop = queryMock.watch(other);
  later(stop);
  return Object.assign(queryMock, { stop });
}

/** Begins a test. Gives what ends it, with its failure and whether the event loop has turned. */
export async function beginTest(queryMock) {
  const hooks = attachedHooks(queryMock);
  hooks.before();
  // What earlier specs have left under way is waited for here.
  await hooks.after();
  hooks.before();
  return async () => {
    const ending = { hasTurned: false };
    const immediate = setImmediate(() => (ending.hasTurned = true));
    try {
      await hooks.after();
    } catch (error) {
      ending.failure = error.message;
    }
    clearImmediate(immediate);
    return ending;
  };
}

/** Each resolves to the status and the text of the reply, or to the error's message. */
export const clients = {
  async fetch(body, url = ENDPOINT, headers = {}) {
    try {
      const reply = await fetch(url, jsonPost(body, headers));
      return { status: reply.status, text: await reply.text() };
    } catch (error) {
      return { error: error.message };
    }
  },
  axios: (body, url = ENDPOINT, headers = {}) =>
    axios
      .post(url, body, { headers, proxy: false, responseType: 'text', validateStatus: null })
      .then(({ status, data }) => ({ status, text: data }))
      .catch((error) => ({ error: error.message })),
};

export const messagesOf = (queryMock) => queryMock.warnings().map(({ message }) => message);

/** Runs the code that a miss suggests, with these names in scope. */
export function paste({ reason }, names) {
  const source = reason.slice(reason.indexOf('add:\n') + 'add:\n'.length);
  new Function(...Object.keys(names), source)(...Object.values(names));
}
