import './platform/node';
import './platform/node-peers';
import './contracts/recordings/node';
import './report/node';

export { QueryMock } from './entries/node-query-mock';
export * from './entries/node-schema';
// heisennock exports the function under all three names.
export { hnock, hnock as heisennock, hnock as default } from './http/hnock';
export { assertContract, mockContract, verifyProvider } from './contracts';

export type * from './entries/public-types';
export type { ContractHandle } from './contracts/mock-contract';
export type { ContractOptions } from './contracts/terms';
export type { ProviderOptions } from './contracts/verify-provider';
export type { HttpCall } from './http/handle';
export type { HnockBuilder, HnockHandle, HnockScope } from './http/hnock';
export type { Listening, ListenOptions } from './transports/server/options';
