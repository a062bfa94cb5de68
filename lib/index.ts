import './platform/node';
import './transports/node-host';

export { QueryMock } from './query-mock';
export * from './schema-entry';
// heisennock exports the function under all three names.
export { hnock, hnock as heisennock, hnock as default } from './http/hnock';
export { assertContract, mockContract, verifyProvider } from './contracts';

export type { Contract } from './contracts/contract';
export type { ContractHandle } from './contracts/mock-contract';
export type { ContractOptions } from './contracts/terms';
export type { ProviderOptions } from './contracts/verify-provider';
export type { HttpCall } from './http/handle';
export type { HnockBuilder, HnockHandle, HnockScope } from './http/hnock';
export type {
  ChangeServerResponseFn,
  CustomHandler,
  MatchConfig,
  MockGraphQLConfig,
  QueryMockOptions,
} from './mocks/options/config';
export type { ControlledHandle, MockHandle, SubscriptionHandle } from './mocks/handles';
export type { LoggedCall, UnmatchedCall } from './mocks/history';
export type { MockedResponse } from './mocks/apollo/types';
export type { Warning } from './mocks/warnings';
export type { Limits } from './protocol/limits';
export type { Upload } from './platform/types';
export type {
  GraphQLBody,
  GraphQLCall,
  GraphQLCall as RecordedGraphQLQuery,
  ServerResponse,
} from './calls/graphql-recorder';
export type { Listening, ListenOptions } from './transports/server/options';
