import type { RunningTest } from '../../../platform/running-test';
import type { Result, Share } from '../../journal';

export type Running = () => RunningTest | undefined;

/** What an adapter learns as its runner goes. */
export interface Progress {
  /** Each `began` needs an `ended`, or the record is not whole. */
  began(file: string): void;
  ended(file: string, share: Share): void;
  /** Of the tests that ran. Only `--fix` asks for them. */
  results(file: string, get: () => Result[]): void;
  /** The test that was running when querymock was loaded, if the runner tells that only later. */
  wasIn(test: RunningTest): void;
  /** `what` completes "The report cannot tell". */
  cannotTell(what: string): void;
}

export const WHICH_RAN = 'which tests ran';

/** Gives nothing under another runner. `realm` is the global object of the tests. */
export type Runner = (realm: object, progress: Progress) => Running | undefined;

/** The exports of a module that the runner has loaded. Requiring it by name could give another copy. */
export function loaded(file: RegExp): unknown {
  const key = Object.keys(require.cache).find((it) => file.test(it));
  return key && require.cache[key]?.exports;
}
