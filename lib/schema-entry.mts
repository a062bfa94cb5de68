export { fakeSchema, fakeSchemaFromData, gql, mockConnection, mockList } from './schema-entry.js';
export type * from './schema-entry.js';
