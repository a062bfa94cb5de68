import { usageError } from '../messages/options';
import { show } from '../messages/show';
import { isObject } from '../values/kinds';

/** What a file holds: SDL as `text`, or an introspection result. */
export interface SchemaFile {
  name: string;
  text: string;
  introspection?: object;
}

/**
 * The Node entry replaces these. They are no arguments because Node and pages share one
 * `fakeSchema` and one QueryMock core, which may import nothing of Node's.
 * `read` gives the same array for the same locations.
 */
export const schemaFiles = {
  exists: (() => false) as (path: string) => boolean,
  read(locations: readonly string[]): readonly SchemaFile[] {
    throw usageError(
      'fakeSchema',
      `${show(locations[0])} is a path, and reading one needs Node. In a browser, import the file ` +
        'as text or JSON (with Vite, "./schema.graphql?raw") and pass that.',
    );
  },
};

// A path may have spaces, and a glob braces: `my app/*.{graphql,gql}`.
const signsOfSdl = [
  /^\s*(#|$)|[\n\r"]/,
  /\{[^}]*([\s:]|$)/,
  /^[\s,]*(extend|schema|type|interface|union|enum|input|scalar|directive)[\s,@][^/\\.]*(#|$)/,
];

/** The path, glob or URL that a source is, if it is one. Not `instanceof`: jsdom has its own URL. */
export function locationOf(source: unknown): string | undefined {
  if (isObject(source)) return typeof source.href === 'string' ? source.href : undefined;
  if (typeof source !== 'string') return undefined;
  if (!signsOfSdl.some((sign) => sign.test(source))) return source;
  // Only the disk can tell the folder `type defs` from SDL such as `scalar Date`.
  return /^[^\n{]+$/.test(source) && schemaFiles.exists(source) ? source : undefined;
}
