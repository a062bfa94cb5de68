import type { Operation } from '../../documents/parse';
import { rootFieldNames } from '../../documents/selection';
import { andThen, type MaybeAsync } from '../../timing/maybe-async';
import { matchesText } from '../../values/differences';
import type { Dictionary } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Mock } from '../mock';
import { choose, type Entry, positionOf, rankOf } from './choose';
import { contentOf, type Target } from './target';
import type { Index, KeysOf } from './variables';

/** The mocks of one target. Each list is sorted by rank and holds only mocks with uses left. */
interface Shelf {
  all: Mock[];
  indexes: Map<KeysOf, Map<string, Entry[]>>;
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

  readonly #byId = new Map<string, Target>();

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
    const shelf = this.#shelfOf(mock);
    shelf.all.push(mock);
    if (mock.target.id) this.#byId.set(mock.target.id, mock.target);
    this.#enlist(mock, this.#listOf(mock, shelf));
  }

  #enlist(mock: Mock, list: Entry[]): void {
    const entry = { mock, rank: rankOf(mock, ++this.#enlisted) };
    list.splice(positionOf(entry.rank, list), 0, entry);
  }

  /** Finds the mock that answers, and spends one of its uses. */
  take(operation: Operation, variables: Dictionary): MaybeAsync<Mock | undefined> {
    const lists: Entry[][] = [];
    for (const { indexes, loose } of this.#shelvesFor(operation, variables)) {
      lists.push(loose);
      indexes.forEach((index, keysOf) => {
        for (const key of keysOf(variables, operation)) lists.push(index.get(key) ?? []);
      });
    }
    const candidates = { operation, variables, lists };

    // It starts again if another request took the chosen mock's last use meanwhile.
    const search = (): MaybeAsync<Mock | undefined> =>
      andThen(choose(candidates), (entry) => {
        if (!entry) return this.outer?.take(operation, variables);
        return this.#spend(entry) ? entry.mock : search();
      });
    return search();
  }

  /** Every mock aimed at this operation, whatever its variables, kind and uses. */
  aimedAt(operation: Operation, variables: Dictionary): Mock[] {
    const own = this.#shelvesFor(operation, variables).flatMap((shelf) => shelf.all);
    return own.concat(this.outer?.aimedAt(operation, variables) ?? []);
  }

  targetWithId(id: string): Target | undefined {
    return this.#byId.get(id) ?? this.outer?.targetWithId(id);
  }

  /** The mocks with the same target as this one, and plainly the same variables and arguments. */
  alike(mock: Mock): Mock[] {
    const isSame = (one?: { index?: Index }, other?: { index?: Index }) =>
      one?.index ? one.index.key === other?.index?.key : !one && !other;
    return this.#listOf(mock)
      .map((entry) => entry.mock)
      .filter(({ matcher, args }) => isSame(mock.matcher, matcher) && isSame(mock.args, args));
  }

  /** False if another request took the last use while an async matcher ran. */
  #spend({ mock, rank }: Entry): boolean {
    if (mock.usesLeft === 0) return false;
    if (--mock.usesLeft === 0) {
      const list = this.#listOf(mock);
      list.splice(positionOf(rank, list) - 1, 1);
      if (mock.requeues) {
        mock.usesLeft = 1;
        this.#enlist(mock, list);
      }
    }
    return true;
  }

  #shelfOf({ target }: Mock): Shelf {
    const shelves: Map<unknown, Shelf> = this.#shelves[target.by];
    return obtain(shelves, target.key, () => ({ all: [], indexes: new Map(), loose: [] }));
  }

  #listOf(mock: Mock, { indexes, loose } = this.#shelfOf(mock)): Entry[] {
    const index = mock.matcher?.index ?? mock.args?.index;
    if (!index) return loose;
    const lists = obtain(indexes, index.keysOf, () => new Map());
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
