export { gql } from 'graphql-tag';
export { fakeSchemaFromData } from './data';
export type { NameTemplates } from './data/names';
export type { DataFake, DataOptions } from './data/options';
export { fakeSchema } from './schema';
export { mockConnection, mockList } from './schema/markers';
export type { MockConnection, MockList } from './schema/markers';
export type {
  DeepPartial,
  ExecuteOptions,
  FakeOptions,
  FakeResult,
  FakeSchema,
  Overrides,
  Resolver,
  ResolverContext,
  SchemaSource,
} from './schema/types';
