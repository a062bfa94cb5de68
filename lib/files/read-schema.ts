import { resolve } from 'node:path';
import { isObject } from '../values/kinds';
import { obtain } from '../values/memo';
import { findSchemaFiles } from './find-files';
import type * as json from './read-json';
import { decodeText, FileError, isJson, isModule, readBytes } from './read-text';

/** The `__schema` of an introspection result, with or without its `data` wrapper. */
export function introspectionIn(value: unknown): unknown {
  const result = isObject(value) && isObject(value.data) && !value.__schema ? value.data : value;
  return isObject(result) ? result.__schema : undefined;
}

/** Among several files, an empty one is a placeholder. */
export function decodeSchemaFile(name: string, bytes: Buffer, isOneOfMany: boolean) {
  if (isModule(name)) {
    throw new FileError(
      `${name}: this is a module. Import it, and pass the schema that it exports.`,
    );
  }
  const text = decodeText(bytes, name, isOneOfMany);
  if (isOneOfMany && !/^\s*[^\s#]/m.test(text)) return [];
  if (!isJson(text, name)) return [{ name, text }];
  const { parseJson } = require('./read-json') as typeof json;
  const introspection = introspectionIn(parseJson(text, name));
  if (isObject(introspection)) return [{ name, text, introspection }];
  throw new FileError(
    `${name}, line 1: this JSON has no "__schema", so it is not an introspection result. For rows, use fakeSchemaFromData.`,
  );
}

type SchemaFiles = ReturnType<typeof decodeSchemaFile>;

const byLocations = new Map<string, SchemaFiles>();
const byPaths = new Map<string, SchemaFiles>();

/** The same array each time, also for another spelling of the same files. */
export function readSchemaOnce(locations: readonly string[]): SchemaFiles {
  return obtain(byLocations, [process.cwd(), ...locations].join('\0'), () => {
    const files = findSchemaFiles(locations);
    return obtain(byPaths, files.map((file) => resolve(file)).join('\0'), () =>
      files.flatMap((file) => decodeSchemaFile(file, readBytes(file), files.length > 1)),
    );
  });
}
