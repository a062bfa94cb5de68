import './platform/node';
import type * as files from './files/read-schema';
import { schemaFiles } from './schema/schema-files';

schemaFiles.read = (locations) =>
  (require('./files/read-schema') as typeof files).readSchemaOnce(locations);

export { gql } from 'graphql-tag';
export { fakeSchemaFromData } from './data';
export type { NameTemplates } from './data/names';
export type { DataFake, DataOptions } from './data/options';
export { fakeSchema } from './schema';
export { mockConnection, mockList } from './schema/markers';
export type { MockConnection, MockList } from './schema/markers';
export type { Overrides, Resolver, ResolverContext } from './schema/overrides';
export type {
  DeepPartial,
  ExecuteOptions,
  FakeOptions,
  FakeResult,
  FakeSchema,
  SchemaSource,
} from './schema/types';
