import { statSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as tinyglobby from 'tinyglobby';
import { FileError } from './read-text';

function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function toPath(location: string): string {
  if (location.startsWith('file:')) return fileURLToPath(location);
  if (!/^(http|ws)s?:/.test(location)) return location;
  throw new FileError(
    `${location}: a schema is read from files, not fetched. Save its SDL or introspection result, and give that path.`,
  );
}

/** Whether it is, or is meant as, one file rather than a folder or a glob. */
const isOneFile = (path: string): boolean => !(statOf(path)?.isDirectory() ?? /[*?[{]/.test(path));

/** Sorted, so that the schema is the same on every machine. */
function glob(pattern: string, cwd = '.'): string[] {
  const { globSync } = require('tinyglobby') as typeof tinyglobby;
  const ignore = pattern.includes('node_modules') ? [] : ['**/node_modules/**'];
  const absolute = isAbsolute(pattern);
  return globSync(pattern, { cwd: resolve(cwd), ignore, absolute, expandDirectories: false })
    .map((file) => (absolute ? file : join(cwd, file)))
    .sort();
}

function filesAt(path: string): string[] {
  if (isOneFile(path)) return [path];
  const isFolder = statOf(path) !== undefined;
  const files = isFolder
    ? glob('**/*.{graphql,graphqls,gql}', path)
    : glob(process.platform === 'win32' ? path.replaceAll('\\', '/') : path);
  // JSON beside SDL is usually the same schema again, or no schema at all.
  if (isFolder && files.length === 0) files.push(...glob('*{schema,introspection}*.json', path));
  if (files.length > 0) return files;
  const problem = isFolder
    ? 'this folder has no .graphql, .graphqls or .gql file'
    : 'no file matches';
  throw new FileError(`${path}: ${problem}. Paths start at ${process.cwd()}.`);
}

/** The files that paths, `file:` URLs, folders and globs stand for, each once. `!glob` leaves some out. */
export function findSchemaFiles(locations: readonly string[]): string[] {
  const isExclusion = (location: string) => location.startsWith('!');
  const excluded = locations.filter(isExclusion).flatMap((it) => glob(it.slice(1)));
  const seen = new Set(excluded.map((file) => resolve(file)));
  return locations
    .filter((it) => !isExclusion(it))
    .flatMap((it) => filesAt(toPath(it)))
    .filter((file) => !seen.has(resolve(file)) && seen.add(resolve(file)));
}
