import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isHar } from '../contracts/recordings/har/read';
import '../contracts/recordings/node';
import { parseJsonOrHar } from '../contracts/recordings/node-file';
import { fakeSchemaFromData } from '../data';
import type { DataOptions } from '../data/options';
import { isDocumentInput } from '../documents/parse';
import { findSchemaFiles } from '../files/find-files';
import { inFile, parseJson } from '../files/read-json';
import { decodeSchemaFile, introspectionIn } from '../files/read-schema';
import { decodeText, FileError, isJson, isModule, readBytes } from '../files/read-text';
import { QueryMock } from '../query-mock';
import { fakeSchema, isFake, toFake } from '../schema';
import { type Fake, fakeOf } from '../schema/fake';
import { rowSupport } from '../schema/rows';
import { fromFiles } from '../schema/load';
import { isSchemaObject } from '../schema/load/foreign-types';
import type { SchemaSource } from '../schema/types';
import { type Dictionary, isError, isObject } from '../values/kinds';
import { CommandError } from './terminal';

export type SourceOptions = Pick<DataOptions, 'dialect' | 'seed' | 'nestedTypes' | 'relations'>;

/** What a file holds. */
export interface Source {
  fake: Fake | undefined;
  /** A module's own, or one that replays a recording. */
  queryMock?: QueryMock;
}

/** A file as it was when it was read. */
export interface Input {
  file: string;
  bytes: Buffer;
}

export const readInput = (file: string): Input => ({ file, bytes: readBytes(file) });

/** The files that the command line names, through any folders and globs. */
export const readInputs = (locations: readonly string[]): Input[] =>
  findSchemaFiles(locations).map(readInput);

export async function loadSource(
  inputs: readonly Input[],
  options: SourceOptions,
): Promise<Source> {
  const [only] = inputs;
  if (!only || inputs.length > 1) {
    const files = inputs.flatMap(({ file, bytes }) => decodeSchemaFile(file, bytes, true));
    return toSource(fakeOf(fromFiles(files), {}, rowSupport), options);
  }
  const { file, bytes } = only;
  const text = isModule(file) ? undefined : decodeText(bytes, file);
  try {
    if (text === undefined) return toSource(await importFresh(file), options);
    // With a line break, no text is taken for a path.
    if (!isJson(text, file)) return toSource(`${text}\n`, options);
    const content = parseJsonOrHar(text, file);
    if (isHar(content) || isRecording(content)) return toSource(replaying(file), options);
    return introspectionIn(content) ? toSource(content, options) : fromRows(content, options);
  } catch (error) {
    throw inFile(error, file, text);
  }
}

function isRecording(content: unknown): boolean {
  const [first] = [content].flat();
  return (
    isObject(first) && isObject(first.request) && 'url' in first.request && 'response' in first
  );
}

function replaying(file: string): QueryMock {
  const queryMock = new QueryMock({ limits: { recordedCalls: 1 } });
  queryMock.useRecording(file, { mode: 'replay' });
  return queryMock;
}

/** Puts the rows of `--rows` behind a schema. */
export async function addRows(
  { fake, queryMock }: Source,
  { file, bytes }: Input,
): Promise<Source> {
  if (!fake || queryMock)
    throw new CommandError(
      '--rows does not apply to a QueryMock. Give the rows to its fakeSchema.',
    );
  if (fake.isInferred)
    throw new CommandError(
      '--rows goes with a schema, and FILE holds rows itself. Serve one or the other.',
    );
  const text = isModule(file) ? undefined : decodeText(bytes, file);
  try {
    const rows = text === undefined ? await importFresh(file) : parseJson(text, file);
    if (!isObject(rows))
      throw new Error(
        'the rows must be an object by type name, such as { "Post": [{ "id": "1" }] }.',
      );
    return { fake: fake.extend({ rows: rows as Record<string, object[]> }) };
  } catch (error) {
    if (isError(error)) error.message = error.message.replace(/^extend: /, '');
    throw inFile(error, file, text);
  }
}

/** Not `instanceof`: a module may use its own copy of this package. */
const isQueryMock = (value: unknown): value is QueryMock =>
  isObject(value) && 'mockQuery' in value && 'endpoint' in value;

function toSource(content: unknown, options: SourceOptions): Source {
  const { seed, dialect, nestedTypes, relations } = options;
  const isSchema = isDocumentInput(content) || isSchemaObject(content) || introspectionIn(content);
  if (!isSchema && !isFake(content) && !isQueryMock(content)) return fromRows(content, options);

  if (dialect !== undefined || nestedTypes || relations) {
    throw new Error(
      `--${dialect ? 'dialect' : relations ? 'relation' : 'nested-types'} applies to rows, and this file holds none. Leave it out.`,
    );
  }
  if (isQueryMock(content)) {
    if (seed !== undefined)
      throw new Error('--seed does not apply to a QueryMock. Give the seed to its fakeSchema.');
    return { queryMock: content, fake: content.settings.fake };
  }
  const fake = isFake(content) ? content : toFake(fakeSchema(content as SchemaSource));
  return { fake: fake.extend({ seed }) };
}

function fromRows(rows: unknown, options: SourceOptions): Source {
  return { fake: toFake(fakeSchemaFromData(rows as object, options)) };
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
