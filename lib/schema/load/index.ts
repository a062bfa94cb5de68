import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery } from 'graphql';
import { documentText, isDocumentInput } from '../../documents/parse';
import { usageError } from '../../messages/options';
import { messageOf, show } from '../../messages/show';
import { BoundedCache } from '../../values/bounded-cache';
import { isArray, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { isSchemaObject } from './foreign-types';
import { fromSchemaObject } from './from-schema-object';
import { fromSdl } from './from-sdl';

const fromText = new BoundedCache<GraphQLSchema>({ entries: 200, characters: 50_000_000 });

/** A schema of our own, without resolvers, built once for each source and shared by its fakes. */
export function loadSchema(source: unknown): GraphQLSchema {
  if (isDocumentInput(source)) {
    const text = documentText(source);
    return fromText.obtain(text, () => fromSdl([text]));
  }
  if (isArray(source) && source.length > 0 && source.every(isDocumentInput)) {
    const texts = source.map(documentText);
    return fromText.obtain(texts.join('\n'), () => fromSdl(texts));
  }
  if (isSchemaObject(source)) return fromSchemaObject(source);

  const result = isObject(source) && isObject(source.data) ? source.data : source;
  if (isObject(result) && isObject(result.__schema)) return fromIntrospection(result.__schema);
  throw usageError(
    'fakeSchema',
    'the source must be SDL text, a document, an array of those, a GraphQLSchema or an ' +
      `introspection result, but it is ${show(source, 60)}. For rows, use fakeSchemaFromData.`,
  );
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
