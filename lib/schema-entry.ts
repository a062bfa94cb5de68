import './platform/node';
import type * as files from './files/read-schema';
import { schemaFiles } from './schema/schema-files';

schemaFiles.read = (locations) =>
  (require('./files/read-schema') as typeof files).readSchemaOnce(locations);

export * from './fakes';
