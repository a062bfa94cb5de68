import { type Dictionary, read } from './kinds';

export type Path = readonly (string | number)[];

export const isIdentifier = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

/** Spells a path as JavaScript would: `input.tags[1]`. */
export function formatPath(path: Path): string {
  return path
    .map((key, index) => {
      if (typeof key === 'number' || !isIdentifier(key)) return `[${JSON.stringify(key)}]`;
      return index === 0 ? key : `.${key}`;
    })
    .join('');
}

/** Whether the data holds something at an error's path, or a null or a scalar on the way there. */
export function reaches(data: unknown, path: readonly unknown[]): boolean {
  let here = data;
  for (const key of path) {
    if (typeof here !== 'object' || here === null) break;
    here = read(here as Dictionary, String(key));
  }
  return here !== undefined;
}
