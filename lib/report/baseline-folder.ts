// How the paths of a run, which start at its working folder, stand to those of a baseline.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';

export interface Folder {
  /** A run's path as the baseline has it. */
  pathOf(file: string): string;
  /** The same as earlier releases wrote it, unless that now names another file. */
  formerPathOf(file: string): string;
  /** Takes a path of the baseline. False for a file that may be elsewhere, and not deleted. */
  isDeleted(file: string): boolean;
  /** Whose entries the baseline holds cannot be told from here. */
  isUnrelated: boolean;
}

const leadsOut = (path: string) => path === '..' || path.startsWith(`..${sep}`) || isAbsolute(path);

const upFrom = (folder: string): string[] =>
  folder === dirname(folder) ? [folder] : [folder, ...upFrom(dirname(folder))];

/** `hasFiles` is false for merged reports, since the tests may not be checked out there. */
export function folderOf(baseline: string, hasFiles: boolean): Folder {
  const given = dirname(resolve(baseline));
  const isInside = (folder: string) => !leadsOut(relative('.', folder));
  const home = isInside(given) || !existsSync(given) ? given : realpathSync(given);
  const isAbove = !isInside(home) && !leadsOut(relative(home, '.'));
  // A baseline above the run's folder is shared with the folders beside that, as in a workspace.
  const prefix = isAbove ? `${relative(home, '.').replaceAll(sep, '/')}/` : '';
  // It may have been written from any of these.
  const starts = [process.cwd(), ...upFrom(home)];
  const pathOf = (file: string) => (prefix && file ? posix.join(prefix, file) : file);
  return {
    pathOf,
    formerPathOf: (file) => (prefix && existsSync(join(home, file)) ? pathOf(file) : file),
    isDeleted: (file) =>
      hasFiles && file.startsWith(prefix) && !starts.some((it) => existsSync(join(it, file))),
    isUnrelated: !isAbove && !isInside(home),
  };
}
