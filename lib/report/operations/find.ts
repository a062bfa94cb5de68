// The operations that an app's source holds, for `--operations`.
import { statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import type { DocumentNode, GraphQLError, OperationDefinitionNode } from 'graphql';
import { Kind, parse } from '../../documents/graphql';
import { nameOf } from '../../documents/name';
import { isClientOnly } from '../../documents/selection';
import { findSchemaFiles } from '../../files/find-files';
import { decodeText, FileError, lineAt, readBytes } from '../../files/read-text';
import { messageOf } from '../../messages/show';
import type { Named } from '../report';
import { HOLE, type Template, templatesIn, templatesInComponent } from './templates';

const isGraphQL = (file: string) => /\.(graphql|gql)$/i.test(file);
const isComponent = (file: string) => /\.(vue|svelte)$/i.test(file);
const isSource = (file: string) =>
  isGraphQL(file) || isComponent(file) || /\.[cm]?[jt]sx?$/i.test(file);

export interface SourceOperation extends Named {
  line: number;
  /** Nothing if its text is only known when the app runs. */
  node?: OperationDefinitionNode | undefined;
}

export interface SourceDocument {
  file: string;
  ast?: DocumentNode;
  /** It interpolates nothing, or only whole definitions. */
  isComplete: boolean;
  operations: SourceOperation[];
}

/** A document that does not parse, with the operations whose headings it has. */
export class Unparsable extends FileError {
  constructor(
    readonly place: { file: string; line: number },
    readonly problem: string,
    readonly operations: Named[],
  ) {
    super(`${place.file}, line ${place.line}: ${problem}`);
  }
}

/** Also gives the files that were read whole. `skip` is told of what gives nothing, and why. */
export function findDocuments(globs: readonly string[], skip: (problem: FileError) => void) {
  const unread = new Set<string>();
  const attempt = <T>(where: string, work: () => T[]): T[] => {
    try {
      return work();
    } catch (error) {
      unread.add(where);
      skip(error instanceof FileError ? error : new FileError(`${where}: ${messageOf(error)}`));
      return [];
    }
  };
  const exclusions = globs.filter((it) => it.startsWith('!'));
  const files = globs
    .filter((it) => !it.startsWith('!'))
    .flatMap((glob) => attempt(glob, () => sourceFiles(glob, exclusions)))
    .map((file) => relative('.', file).replaceAll(sep, '/'));

  const documents = [...new Set(files)].flatMap((file) =>
    attempt(file, () => {
      const source = decodeText(readBytes(file), file, true);
      return textsIn(source, file).flatMap((it) => attempt(file, () => read(it, source, file)));
    }),
  );
  return { documents, files: files.filter((file) => !unread.has(file)) };
}

function sourceFiles(glob: string, exclusions: readonly string[]): string[] {
  const isFolder = statSync(glob, { throwIfNoEntry: false })?.isDirectory();
  const files = findSchemaFiles([isFolder ? `${glob}/**/*` : glob, ...exclusions]).filter(isSource);
  if (files.length > 0) return files;
  throw new FileError(`${glob}: no GraphQL, JavaScript, TypeScript, Vue or Svelte file matches.`);
}

function textsIn(source: string, file: string): Template[] {
  if (isGraphQL(file))
    return /^[ \t]*[^#\s]/m.test(source) ? [{ text: source, offset: 0, isMarked: true }] : [];
  if (!/gql|graphql|query|mutation|subscription|fragment/i.test(source)) return [];
  return isComponent(file) ? templatesInComponent(source) : templatesIn(source);
}

function read(
  { text, offset, isMarked }: Template,
  source: string,
  file: string,
): SourceDocument[] {
  const lineOf = (line = 1) => lineAt(source, offset) + line - 1;
  let ast: DocumentNode;
  try {
    ast = parse(text.replaceAll(HOLE, ' '));
  } catch (error) {
    // Prose and SQL may start as a document does.
    if (!isMarked) return [];
    if (text.includes(HOLE))
      return [{ file, isComplete: false, operations: byHeadings(text, lineOf()) }];
    const line = lineOf((error as GraphQLError).locations?.[0]?.line);
    // The parser quotes the string that it stopped at, which may be a secret.
    const problem = messageOf(error).replace(/String ".*"/s, 'String');
    throw new Unparsable({ file, line }, problem, byHeadings(text, line));
  }

  const isComplete = ast.definitions.every(
    ({ loc }) => !text.slice(loc?.start, loc?.end).includes(HOLE),
  );
  const operations = ast.definitions.flatMap((node) => {
    if (node.kind !== Kind.OPERATION_DEFINITION || !(isMarked || node.name)) return [];
    // Its name is only known when the app runs.
    if (new RegExp(`${node.operation}\\s+${node.name?.value ?? ''}${HOLE}`).test(text)) return [];
    // Apollo answers it from its cache, so no test could send it.
    if (node.selectionSet.selections.every((it) => it.kind === Kind.FIELD && isClientOnly(it)))
      return [];
    const line = lineOf(node.loc?.startToken.line);
    return { name: nameOf(node), kind: node.operation, line, node: isComplete ? node : undefined };
  });
  return [{ file, ast, isComplete, operations }];
}

/** For a template that is no document without what it interpolates. */
function byHeadings(text: string, line: number): SourceOperation[] {
  const headings = /(?:^|[}\uE000])\s*(query|mutation|subscription)\s+(\w+)\s*[({@]/gm;
  return Array.from(
    text.matchAll(headings),
    ([, kind, name]) => ({ name, kind, line }) as SourceOperation,
  );
}
