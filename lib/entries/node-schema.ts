// `querymock/schema` in Node, where a schema may be a file.
import '../platform/node';
// So that a missing graphql shows at import, and not in the first test.
import '../platform/node-peers';
import type * as finding from '../files/find-files';
import type * as files from '../files/read-schema';
import { schemaFiles } from '../schema/schema-files';

schemaFiles.exists = (path) => (require('../files/find-files') as typeof finding).exists(path);
schemaFiles.read = (locations) =>
  (require('../files/read-schema') as typeof files).readSchemaOnce(locations);

export * from './schema';
