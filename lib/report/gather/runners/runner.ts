export interface RunningTest {
  file: string | undefined;
  /** In the runner's own form, with the titles of its groups. Empty outside a test. */
  title: string;
  /** Whether a filter leaves out some of the file's tests. Undefined if the runner no longer tells. */
  isFiltered: boolean | undefined;
}

export type Running = () => RunningTest | undefined;

/** Gives nothing under another runner. `onFile` is for one that runs many files in a realm. */
export type Runner = (realm: object, onFile: () => void) => Running | undefined;

/** The exports of a module that the runner has loaded. Requiring it by name could give another copy. */
export function loaded(file: RegExp): unknown {
  const key = Object.keys(require.cache).find((it) => file.test(it));
  return key && require.cache[key]?.exports;
}
