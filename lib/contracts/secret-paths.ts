// Which values are secrets, going by their paths alone.
import type { Path } from '../values/path';
import { isSecretKey } from '../secrets/credentials';

/** Not secret as a whole: `resetPassword { user { name } }`, or an exchange's `tokens { symbol }`. */
const namesNoSecret =
  /^(change|create|forgot|refresh|request|reset|send|set|update|verify)[A-Z_]|^tokens$/;

const namesIn = (path: Path) => path.filter((key) => typeof key === 'string');

/** A user's names or dotted paths. `*` is any key, and list indices may be left out. */
export class Patterns {
  readonly #backwards: readonly string[][];

  constructor(patterns: readonly string[]) {
    this.#backwards = patterns.map((pattern) => pattern.split('.').reverse());
  }

  /** How many names a value lies below the nearest match in any of its paths. Infinity without one. */
  distanceTo(paths: readonly Path[]): number {
    let least = Infinity;
    for (const backwards of this.#backwards) {
      for (const path of paths.flatMap((it) => [it, namesIn(it)])) {
        const end = path.findLastIndex((_, at) =>
          backwards.every(
            (key, step) => step <= at && (key === '*' || key === String(path[at - step])),
          ),
        );
        if (end >= 0) least = Math.min(least, namesIn(path.slice(end + 1)).length);
      }
    }
    return least;
  }
}

/**
 * `belowKept`: how far the value lies below a path in `keep`. There only its own name still counts,
 * so that keeping `token0` does not let out `token0.apiKey`.
 */
export function namesSecret(path: Path, belowKept: number): boolean {
  const all = namesIn(path);
  const names = all.slice(Math.max(0, all.length - belowKept));
  const holdsIt = /^(value|raw|key|access|refresh|bearer)$/i.test(names.at(-1) ?? '');
  const coversAll = (name: string) => belowKept === Infinity && !namesNoSecret.test(name);
  return names.some(
    (name, index) =>
      isSecretKey(name) && (index === names.length - 1 || holdsIt || coversAll(name)),
  );
}
