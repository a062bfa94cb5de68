import type { Operation } from '../../documents/parse';
import { rootFieldNames } from '../../documents/selection';
import { andThen, isPromise, type MaybeAsync } from '../../timing/maybe-async';
import { matchesText } from '../../values/differences';
import type { Dictionary } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { guarded } from '../../messages/query-mock-error';
import type { Mock } from '../mock';
import { contentOf } from './target';
import type { KeyOf } from './variables';

interface Entry {
  mock: Mock;
  /** Lower answers first. */
  rank: number;
}

/** The mocks of one target. Each list is sorted by rank and holds only mocks with uses left. */
interface Shelf {
  all: Mock[];
  indexes: Map<KeyOf, Map<string, Entry[]>>;
  loose: Entry[];
}

/** Holds the mocks, indexed so that a request meets only those that could answer it. */
export class Registry {
  readonly all: Mock[] = [];
  readonly #shelves = {
    name: new Map<string, Shelf>(),
    field: new Map<string, Shelf>(),
    content: new Map<string, Shelf>(),
    pattern: new Map<RegExp, Shelf>(),
  };

  #enlisted = 0;

  /** Those registered outside an isolated test, which answer when none of its own does. */
  readonly outer: Registry | undefined;

  constructor(outer?: Registry) {
    this.outer = outer;
  }

  /** `all`, after the outer ones. */
  get visible(): Mock[] {
    return this.outer?.visible.concat(this.all) ?? this.all;
  }

  add(mock: Mock): void {
    this.all.push(mock);
    this.#shelfOf(mock).all.push(mock);
    this.#enlist(mock);
  }

  #enlist(mock: Mock): void {
    const entry = { mock, rank: rankOf(mock, ++this.#enlisted) };
    const list = this.#listOf(mock);
    list.splice(positionOf(entry.rank, list), 0, entry);
  }

  /** Finds the mock that answers, and spends one of its uses. */
  take(operation: Operation, variables: Dictionary): MaybeAsync<Mock | undefined> {
    const lists: Entry[][] = [];
    for (const { indexes, loose } of this.#shelvesFor(operation, variables)) {
      lists.push(loose);
      indexes.forEach((index, keyOf) => lists.push(index.get(keyOf(variables)) ?? []));
    }

    // By rank, not by position, as the lists may change while an async matcher runs.
    const search = (after: number): MaybeAsync<Mock | undefined> => {
      for (;;) {
        const entry = nextAfter(after, lists);
        if (!entry) return this.outer?.take(operation, variables);
        const { mock } = entry;
        after = entry.rank;
        if ((mock.target.kind ?? operation.kind) !== operation.kind) continue;
        if (mock.objection?.(operation)) continue;
        const verdict = accepts(mock, variables, operation);
        if (isPromise(verdict)) {
          return andThen(verdict, (yes) => (yes && this.#spend(entry) ? mock : search(entry.rank)));
        }
        if (verdict && this.#spend(entry)) return mock;
      }
    };
    return search(-Infinity);
  }

  /** Every mock aimed at this operation, whatever its variables, kind and uses. */
  aimedAt(operation: Operation, variables: Dictionary): Mock[] {
    const own = this.#shelvesFor(operation, variables).flatMap((shelf) => shelf.all);
    return own.concat(this.outer?.aimedAt(operation, variables) ?? []);
  }

  /** The mocks with the same target as this one and plainly the same variables. */
  alike(mock: Mock): Mock[] {
    const { matcher } = mock;
    if (matcher && !matcher.index) return [];
    const alike = this.#listOf(mock).map((entry) => entry.mock);
    return matcher ? alike : alike.filter((other) => !other.matcher);
  }

  /** False if another request took the last use while an async matcher ran. */
  #spend({ mock, rank }: Entry): boolean {
    if (mock.usesLeft === 0) return false;
    if (--mock.usesLeft === 0) {
      const list = this.#listOf(mock);
      list.splice(positionOf(rank, list) - 1, 1);
      if (mock.requeues) {
        mock.usesLeft = 1;
        this.#enlist(mock);
      }
    }
    return true;
  }

  #shelfOf({ target }: Mock): Shelf {
    const shelves: Map<unknown, Shelf> = this.#shelves[target.by];
    return obtain(shelves, target.key, () => ({ all: [], indexes: new Map(), loose: [] }));
  }

  #listOf(mock: Mock): Entry[] {
    const { indexes, loose } = this.#shelfOf(mock);
    const { index } = mock.matcher ?? {};
    if (!index) return loose;
    const lists = obtain(indexes, index.keyOf, () => new Map());
    return obtain(lists, index.key, () => []);
  }

  #shelvesFor(operation: Operation, variables: Dictionary): Shelf[] {
    const { name, field, content, pattern } = this.#shelves;
    const found = [name.get(operation.name ?? '')];
    if (content.size > 0) found.push(content.get(contentOf(operation)));
    if (field.size > 0) {
      const selected = rootFieldNames(operation, variables);
      found.push(...selected.map((fieldName) => field.get(fieldName)));
    }
    for (const [regExp, shelf] of pattern) {
      if (matchesText(regExp, operation.name ?? '')) found.push(shelf);
    }
    return found.filter((shelf) => shelf !== undefined);
  }
}

/** Limited before persistent, constrained before free, then the oldest limited or newest persistent. */
function rankOf({ uses, matcher, response }: Mock, position: number): number {
  const persistent = uses === Infinity && !response;
  const group = (persistent ? 2 : 0) + (matcher ? 0 : 1);
  return group * 2 ** 32 + (persistent ? -position : position);
}

/** Where the entries of a higher rank begin. */
function positionOf(rank: number, list: readonly Entry[]): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((list[middle] as Entry).rank > rank) high = middle;
    else low = middle + 1;
  }
  return low;
}

function nextAfter(rank: number, lists: readonly Entry[][]): Entry | undefined {
  let next: Entry | undefined;
  for (const list of lists) {
    const entry = list[positionOf(rank, list)];
    if (entry && (!next || entry.rank < next.rank)) next = entry;
  }
  return next;
}

function accepts(mock: Mock, variables: Dictionary, operation: Operation): MaybeAsync<boolean> {
  const { matcher } = mock;
  if (!matcher) return true;
  const part = matcher.predicate ?? 'a matcher';
  return guarded(mock, part, () => matcher.accepts(variables, operation));
}
