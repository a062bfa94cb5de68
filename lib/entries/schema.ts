// What `querymock/schema` exports, in Node and in a browser.
export { gql } from '../documents/gql';
export { fakeSchemaFromData } from '../data';
export type { NameTemplates } from '../data/names';
export type { DataFake, DataOptions } from '../data/options';
export { fakeSchema } from '../schema';
export { mockConnection, mockList } from '../schema/markers';
export type { MockConnection, MockList } from '../schema/markers';
export type { Overrides, Resolver, ResolverContext } from '../schema/overrides';
export type {
  DeepPartial,
  ExecuteOptions,
  FakeOptions,
  FakeResult,
  FakeSchema,
  SchemaSource,
} from '../schema/types';
