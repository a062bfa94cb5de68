import {
  buildClientSchema,
  type GraphQLSchema,
  type IntrospectionQuery,
  printSchema,
} from 'graphql';
import { documentText, isDocumentInput } from '../../documents/parse';
import { usageError } from '../../messages/options';
import { messageOf, show } from '../../messages/show';
import { BoundedCache } from '../../values/bounded-cache';
import { isArray, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { locationOf, type SchemaFile, schemaFiles } from '../schema-files';
import { isSchemaObject } from './foreign-types';
import { fromSchemaObject } from './from-schema-object';
import { fromSdl } from './from-sdl';

const NO_FILES: readonly SchemaFile[] = [];

/** By the files, and then by the texts that were given beside them. */
const built = memoize<readonly SchemaFile[], BoundedCache<GraphQLSchema>>(
  () => new BoundedCache({ entries: 200, characters: 50_000_000 }),
);

/** A schema of our own, without resolvers, built once for each source and shared by its fakes. */
export function loadSchema(source: unknown): GraphQLSchema {
  const parts = isArray(source) ? source : [source];
  if (parts.length > 0 && parts.every((part) => isDocumentInput(part) || locationOf(part))) {
    const locations = parts.flatMap((part) => locationOf(part) ?? []);
    const texts = parts.filter((part) => !locationOf(part)).map(documentText);
    const files = locations.length > 0 ? schemaFiles.read(locations) : NO_FILES;
    return built(files).obtain(texts.join('\n'), () => fromFiles(files, texts));
  }
  if (isSchemaObject(source)) return fromSchemaObject(source);

  const result = isObject(source) && isObject(source.data) ? source.data : source;
  if (isObject(result) && isObject(result.__schema)) return fromIntrospection(result.__schema);
  throw usageError(
    'fakeSchema',
    'the source must be SDL text, a document, a path, an array of those, a GraphQLSchema or an ' +
      `introspection result, but it is ${show(source, 60)}. For rows, use fakeSchemaFromData.`,
  );
}

export function fromFiles(files: readonly SchemaFile[], texts: string[] = []): GraphQLSchema {
  const introspected = files.map(({ name, introspection }) => {
    try {
      return introspection && fromIntrospection(introspection);
    } catch (error) {
      throw new TypeError(`${name}: ${messageOf(error)}`, { cause: error });
    }
  });
  const [only] = introspected;
  if (only && files.length + texts.length === 1) return only;
  const fromDisk = files.map(({ name, text }, index) => {
    const schema = introspected[index];
    return { name, text: schema ? printSchema(schema) : text };
  });
  return fromSdl([...fromDisk, ...texts.map((text) => ({ text }))]);
}

const fromIntrospection = memoize((__schema: object) => {
  try {
    return buildClientSchema({ __schema } as IntrospectionQuery, { assumeValid: true });
  } catch (error) {
    const advice = 'Save the whole result of getIntrospectionQuery().';
    throw new TypeError(
      `The introspection result is unusable: ${messageOf(error).slice(0, 300)} ${advice}`,
      { cause: error },
    );
  }
});
