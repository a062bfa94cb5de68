// The types that `querymock` and `querymock/browser` both export.
export type {
  GraphQLBody,
  GraphQLCall,
  GraphQLCall as RecordedGraphQLQuery,
  ServerResponse,
} from '../calls/graphql-recorder';
export type { Contract } from '../contracts/contract';
export type { MockedResponse } from '../mocks/apollo/types';
export type { ControlledHandle, MockHandle, SubscriptionHandle } from '../mocks/handles';
export type { LoggedCall, UnmatchedCall } from '../mocks/history';
export type {
  ChangeServerResponseFn,
  CustomHandler,
  MatchConfig,
  MockGraphQLConfig,
  QueryMockOptions,
} from '../mocks/options/config';
export type { Warning } from '../mocks/warnings';
export type { Upload } from '../platform/types';
export type { Limits } from '../protocol/limits';
export type { Urls } from '../transports/address';
export type { RecordingOptions } from '../contracts/recordings/options';
