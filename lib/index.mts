// `import` gets the objects that `require` gets, not a second copy of them.
export {
  assertContract,
  heisennock,
  hnock,
  hnock as default,
  mockContract,
  QueryMock,
  verifyProvider,
} from './index.js';
export * from './schema-entry.mjs';
export type * from './index.js';
