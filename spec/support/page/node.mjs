// What the shared specs use of Node to prepare and compare their data. The package gets none of it.
import { Buffer } from 'buffer/';
import { expect } from 'chai';

/** Has the harness do what a page cannot do synchronously. */
const inNode = (name) => (data) => {
  const request = new XMLHttpRequest();
  request.open('POST', `/node/${name}`, false);
  request.send(Buffer.from(data));
  return Buffer.from(request.responseText, 'hex');
};

export const gzipSync = inNode('gzipSync');
export const deflateSync = inNode('deflateSync');
export const brotliCompressSync = inNode('brotliCompressSync');
export const createHash = (name) => ({
  update: (data) => ({ digest: (encoding) => inNode(name)(data).toString(encoding) }),
});
export const setTimeout = (delay, value) =>
  new Promise((resolve) => globalThis.setTimeout(resolve, delay, value));
export const join = (...parts) => parts.join('/');
export const deepStrictEqual = (actual, expected) => expect(actual).to.deep.equal(expected);
