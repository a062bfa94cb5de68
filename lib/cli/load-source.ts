import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { fakeSchemaFromData } from '../data';
import type { DataOptions } from '../data/options';
import type { Rows } from '../data/read-rows';
import { isDocumentInput } from '../documents/parse';
import type { QueryMock } from '../query-mock';
import { isFake, toFake } from '../schema';
import type { Fake } from '../schema/fake';
import { isSchemaObject } from '../schema/load/foreign-types';
import type { SchemaSource } from '../schema/types';
import { type Dictionary, isObject } from '../values/kinds';
import { inFile, parseJson } from '../files/read-json';
import { decodeText, FileError, isJson, isModule } from '../files/read-text';

export type SourceOptions = Pick<DataOptions, 'dialect' | 'seed' | 'nestedTypes'>;

/** What a file holds. */
export interface Source {
  fake: Fake | undefined;
  /** A module's own. */
  queryMock?: QueryMock;
}

export async function loadSource(
  file: string,
  bytes: Buffer,
  options: SourceOptions,
): Promise<Source> {
  const text = isModule(file) ? undefined : decodeText(bytes, file);
  try {
    if (text === undefined) return toSource(await importFresh(file), options);
    if (!isJson(text, file)) return toSource(`${text}\n`, options);
    const content = parseJson(text, file);
    return isIntrospection(content) ? toSource(content, options) : fromRows(content, options);
  } catch (error) {
    throw inFile(error, file, text);
  }
}

function isIntrospection(value: unknown): boolean {
  return (
    isObject(value) && ('__schema' in value || (isObject(value.data) && '__schema' in value.data))
  );
}

/** Not `instanceof`: a module may use its own copy of this package. */
const isQueryMock = (value: unknown): value is QueryMock =>
  isObject(value) && 'mockQuery' in value && 'endpoint' in value;

function toSource(content: unknown, options: SourceOptions): Source {
  const { seed, dialect, nestedTypes } = options;
  const isSchema = isDocumentInput(content) || isSchemaObject(content) || isIntrospection(content);
  if (!isSchema && !isFake(content) && !isQueryMock(content)) return fromRows(content, options);

  if (dialect !== undefined || nestedTypes) {
    throw new Error(
      `--${dialect ? 'dialect' : 'nested-types'} applies to rows, and this file holds none. Leave it out.`,
    );
  }
  if (isQueryMock(content)) {
    if (seed !== undefined)
      throw new Error('--seed does not apply to a QueryMock. Give the seed to its fakeSchema.');
    return { queryMock: content, fake: content.settings.fake };
  }
  return {
    fake: toFake(content as SchemaSource).extend({ seed }),
  };
}

function fromRows(rows: unknown, options: SourceOptions): Source {
  return { fake: toFake(fakeSchemaFromData(rows as Rows, options)) };
}

let imports = 0;

/** The default export, else a named fake or QueryMock, else the named exports as collections. */
async function importFresh(file: string): Promise<unknown> {
  const path = realpathSync(file);
  Reflect.deleteProperty(require.cache, path);
  let exported;
  try {
    exported = (await import(`${pathToFileURL(path).href}?${++imports}`)) as Dictionary;
  } catch (error) {
    const { stack = '', message } = error as Error;
    const line = stack
      .split('\n')
      .find((it) => it.includes(path))
      ?.match(/:(\d+)(:\d+\)?)?$/)?.[1];
    throw new FileError(
      `${file}${line ? `, line ${line}` : ''}: the module failed to load: ${message}`,
    );
  }
  // A CommonJS file compiled from `export default` has it one level down.
  const main =
    isObject(exported.default) && 'default' in exported.default
      ? exported.default.default
      : exported.default;
  const content = main ?? { ...exported };
  const named =
    isObject(content) && !isQueryMock(content) && !isFake(content) ? Object.values(content) : [];
  return named.find(isQueryMock) ?? named.find(isFake) ?? content;
}
