import type { Lifetime } from '../timing/lifetime';
import { memoize } from '../values/memo';

/** One call as it is stored. Accessors hand out copies, never these. */
export interface CallRecord {
  /** The order of arrival. */
  sequence: number;
  method: string;
  url: URLParts;
  headers: Record<string, string>;
  body: unknown;
  status?: number;
  /** Makes a fresh copy of the body that was sent. */
  response?: () => unknown;
}

export type URLParts = Pick<URL, 'origin' | 'pathname' | 'search'>;

/** The calls to one URL share these. */
export const partsOf = memoize<URL, URLParts>(({ origin, pathname, search }) => ({
  origin,
  pathname,
  search,
}));

/** What a log knows of its owner, to explain a call that has not come. */
export interface LogOwner {
  /** Starts a sentence: `The mock for "User" (user.spec.js:12)`. */
  subject(): string;
  /** What happened instead, as paragraphs. */
  hints(): string[];
  /** Ends when waiting for a call has become pointless. */
  lifetime?: () => Lifetime;
}

export class CallLog<R extends CallRecord> {
  readonly records: R[] = [];
  readonly owner: LogOwner;
  /** Every call so far, including those dropped from `records`. */
  count = 0;
  #listeners: Set<() => void> | undefined;

  constructor(owner: LogOwner) {
    this.owner = owner;
  }

  add(record: R, keep = Infinity): void {
    insertInOrder(this.records, record, keep);
    this.count++;
    this.#listeners?.forEach((listener) => listener());
  }

  /** For a watched request that turns out not to have been answered by a mock. */
  remove(record: R): void {
    if (this.records.includes(record)) this.records.splice(this.records.indexOf(record), 1);
    this.count--;
  }

  /** Returns the way to stop listening. */
  onCall(listener: () => void): () => void {
    (this.#listeners ??= new Set()).add(listener);
    return () => this.#listeners?.delete(listener);
  }
}

/** Keeps arrival order although an async matcher can hold up an earlier call. */
export function insertInOrder<T extends { sequence: number }>(list: T[], item: T, keep: number) {
  if ((list.at(-1) ?? item).sequence <= item.sequence) list.push(item);
  else list.splice(list.findLastIndex(({ sequence }) => sequence <= item.sequence) + 1, 0, item);
  if (list.length > keep) list.splice(0, list.length - keep);
}
