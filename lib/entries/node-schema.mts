export { fakeSchema, fakeSchemaFromData, gql, mockConnection, mockList } from './node-schema.js';
export type * from './node-schema.js';
