import { isAbsolute, join, resolve } from 'node:path';
import type * as tinyglobby from 'tinyglobby';
import { fs } from '../platform/node-fs';
import { requireOutside } from '../platform/node-sandbox';
import { FileError, pathOf } from './read-text';

function statOf(path: string) {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

export const exists = (path: string): boolean => statOf(path) !== undefined;

function toPath(location: string): string {
  if (!/^(http|ws)s?:/.test(location)) return pathOf(location);
  throw new FileError(
    `${location}: a schema is read from files, not fetched. Save its SDL or introspection result, and give that path.`,
  );
}

/** Whether it is, or is meant as, one file rather than a folder or a glob. */
const isOneFile = (path: string): boolean => !(statOf(path)?.isDirectory() ?? /[*?[{]/.test(path));

/** Sorted, so that the schema is the same on every machine. */
function glob(pattern: string, cwd = '.'): string[] {
  const { globSync } = requireOutside('tinyglobby') as typeof tinyglobby;
  const ignore = pattern.includes('node_modules') ? [] : ['**/node_modules/**'];
  const absolute = isAbsolute(pattern);
  return globSync(pattern, { cwd: resolve(cwd), ignore, absolute, expandDirectories: false })
    .map((file) => (absolute ? file : join(cwd, file)))
    .sort();
}

/** The folders at its start are taken as they are, since `app/(shop)` or `[id]` would be a pattern. */
function matches(pattern: string): string[] {
  const parts = (process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern).split('/');
  const folderAt = (count: number) => `${parts.slice(0, count).join('/')}/`;
  let count = 0;
  while (count < parts.length - 1 && statOf(folderAt(count + 1))?.isDirectory()) count++;
  return glob(parts.slice(count).join('/'), count > 0 ? folderAt(count) : '.');
}

function filesAt(path: string): string[] {
  if (isOneFile(path)) return [path];
  const isFolder = exists(path);
  const files = isFolder ? glob('**/*.{graphql,graphqls,gql}', path) : matches(path);
  // JSON beside SDL is usually the same schema again, or no schema at all.
  if (isFolder && files.length === 0) files.push(...glob('*{schema,introspection}*.json', path));
  if (files.length > 0) return files;
  const problem = isFolder
    ? 'this folder has no .graphql, .graphqls or .gql file'
    : 'no file matches';
  throw new FileError(`${path}: ${problem}. Paths start at ${process.cwd()}.`);
}

/** The files that paths, `file:` URLs, folders and globs stand for, each once. `!…` leaves some out. */
export function findSchemaFiles(locations: readonly string[]): string[] {
  const isExclusion = (location: string) => location.startsWith('!');
  const excluded = locations
    .filter(isExclusion)
    .map((it) => it.slice(1))
    .flatMap((it) => (statOf(it)?.isDirectory() ? glob('**', it) : matches(it)));
  const seen = new Set(excluded.map((file) => resolve(file)));
  return locations
    .filter((it) => !isExclusion(it))
    .flatMap((it) => filesAt(toPath(it)))
    .filter((file) => !seen.has(resolve(file)) && seen.add(resolve(file)));
}
