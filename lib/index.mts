// The types that `import` gets. Its objects are those that `require` gets: see scripts/build-node.mjs.
export {
  assertContract,
  heisennock,
  hnock,
  hnock as default,
  mockContract,
  QueryMock,
  verifyProvider,
} from './index.js';
export * from './entries/node-schema.mjs';
export type * from './index.js';
