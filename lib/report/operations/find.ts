// The operations that an app's source holds, for `--operations`.
import { statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import type { DocumentNode, GraphQLError } from 'graphql';
import { Kind, parse } from '../../documents/graphql';
import { isClientOnly } from '../../documents/selection';
import { findSchemaFiles } from '../../files/find-files';
import { decodeText, FileError, lineAt, readBytes } from '../../files/read-text';
import { messageOf } from '../../messages/show';
import type { AppOperation, Named } from '../report';
import { nameOf } from './name';
import { HOLE, type Template, templatesIn, templatesInComponent } from './templates';

const isGraphQL = (file: string) => /\.(graphql|gql)$/i.test(file);
const isComponent = (file: string) => /\.(vue|svelte)$/i.test(file);
const isSource = (file: string) =>
  isGraphQL(file) || isComponent(file) || /\.[cm]?[jt]sx?$/i.test(file);

/** `skip` is told of each glob, file or document that gives nothing, and why. */
export function findOperations(
  globs: readonly string[],
  skip: (problem: string) => void,
): AppOperation[] {
  const attempt = <T>(where: string, work: () => T[]): T[] => {
    try {
      return work();
    } catch (error) {
      skip(error instanceof FileError ? error.message : `${where}: ${messageOf(error)}`);
      return [];
    }
  };
  const exclusions = globs.filter((it) => it.startsWith('!'));
  const files = globs
    .filter((it) => !it.startsWith('!'))
    .flatMap((glob) => attempt(glob, () => sourceFiles(glob, exclusions)))
    .map((file) => relative('.', file).replaceAll(sep, '/'));

  return [...new Set(files)].flatMap((file) =>
    attempt(file, () => {
      const source = decodeText(readBytes(file), file, true);
      return documentsIn(source, file)
        .flatMap((document) => attempt(file, () => operationsIn(document, source, file)))
        .map((operation) => ({ ...operation, file }));
    }),
  );
}

function sourceFiles(glob: string, exclusions: readonly string[]): string[] {
  const isFolder = statSync(glob, { throwIfNoEntry: false })?.isDirectory();
  const files = findSchemaFiles([isFolder ? `${glob}/**/*` : glob, ...exclusions]).filter(isSource);
  if (files.length > 0) return files;
  throw new FileError(`${glob}: no GraphQL, JavaScript, TypeScript, Vue or Svelte file matches.`);
}

function documentsIn(source: string, file: string): Template[] {
  if (isGraphQL(file)) return /^[ \t]*[^#\s]/m.test(source) ? [{ text: source, offset: 0 }] : [];
  if (!/gql|graphql/i.test(source)) return [];
  return isComponent(file) ? templatesInComponent(source) : templatesIn(source);
}

function operationsIn({ text, offset }: Template, source: string, file: string): Named[] {
  let document: DocumentNode;
  try {
    document = parse(text.replaceAll(HOLE, ' '), { noLocation: true });
  } catch (error) {
    if (text.includes(HOLE)) return byHeadings(text);
    const [{ line } = { line: 1 }] = (error as GraphQLError).locations ?? [];
    // The parser quotes the string that it stopped at, which may be a secret.
    const problem = messageOf(error).replace(/String ".*"/s, 'String');
    throw new FileError(`${file}, line ${lineAt(source, offset) + line - 1}: ${problem}`);
  }
  return document.definitions.flatMap((node) => {
    if (node.kind !== Kind.OPERATION_DEFINITION) return [];
    // Its name is only known when the app runs.
    if (new RegExp(`${node.operation}\\s+${node.name?.value ?? ''}${HOLE}`).test(text)) return [];
    // Apollo answers it from its cache, so no test could send it.
    const { selections } = node.selectionSet;
    return selections.every((it) => it.kind === Kind.FIELD && isClientOnly(it)) ? [] : nameOf(node);
  });
}

/** For a template that is no document without what it interpolates. */
function byHeadings(text: string): Named[] {
  const headings = /(?:^|[}\uE000])\s*(query|mutation|subscription)\s+(\w+)\s*[({@]/gm;
  return Array.from(text.matchAll(headings), ([, kind, name]) => ({ name, kind }) as Named);
}
