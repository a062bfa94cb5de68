// Which of the mocks that are aimed at an operation answers it.
import type { Operation } from '../../documents/parse';
import { guarded } from '../../messages/query-mock-error';
import { andThen, isPromise, type MaybeAsync } from '../../timing/maybe-async';
import type { Dictionary } from '../../values/kinds';
import type { Mock } from '../mock';
import { argumentsKey } from './arguments';
import { keysOfVariables } from './variables';

export interface Entry {
  mock: Mock;
  /** Lower answers first. */
  rank: number;
}

/** The mocks that could answer an operation. */
interface Candidates {
  operation: Operation;
  variables: Dictionary;
  /** Each is sorted by rank. */
  lists: readonly Entry[][];
}

const GROUP_SIZE = 2 ** 32;

/** Limited before persistent, constrained before free, then the oldest limited or newest persistent. */
export function rankOf({ uses, matcher, args, response }: Mock, position: number): number {
  const persistent = uses === Infinity && !response;
  const group = (persistent ? 2 : 0) + ((matcher ?? args) ? 0 : 1);
  return group * GROUP_SIZE + (persistent ? -position : position);
}

/** Mocks of one group differ in rank only by their age. */
const groupOf = ({ rank }: Entry) => Math.round(rank / GROUP_SIZE);

export function choose(candidates: Candidates): MaybeAsync<Entry | undefined> {
  return andThen(firstToAccept(candidates, -Infinity), (first) =>
    first && namedDocumentOf(first) ? withEqualArguments(candidates, first) : first,
  );
}

const namedDocumentOf = ({ mock: { target } }: Entry) =>
  target.by === 'name' ? target.operation : undefined;

/** If a `query` mock's arguments are not the request's, one of its group that has them answers instead. */
function withEqualArguments(candidates: Candidates, first: Entry): MaybeAsync<Entry> {
  const { operation, variables, lists } = candidates;
  if (operation.document.text === '' || !nextAfter(first.rank, lists)) return first;
  const sent = argumentsKey(operation, variables);
  const isEqual = (entry: Entry) => {
    const mocked = namedDocumentOf(entry);
    return !!mocked && argumentsKey(mocked, variables) === sent;
  };
  if (isEqual(first)) return first;
  const isRival = (entry: Entry) => groupOf(entry) === groupOf(first) && isEqual(entry);
  return andThen(firstToAccept(candidates, first.rank, isRival), (rival) => rival ?? first);
}

/** Goes by rank, not by position, as the lists may change while an async matcher runs. */
function firstToAccept(
  candidates: Candidates,
  after: number,
  isWanted?: (entry: Entry) => boolean,
): MaybeAsync<Entry | undefined> {
  for (
    let next = nextAfter(after, candidates.lists);
    next;
    next = nextAfter(next.rank, candidates.lists)
  ) {
    const entry = next;
    const verdict = (isWanted?.(entry) ?? true) && accepts(entry.mock, candidates);
    if (isPromise(verdict))
      return andThen(verdict, (yes) =>
        yes ? entry : firstToAccept(candidates, entry.rank, isWanted),
      );
    if (verdict) return entry;
  }
  return undefined;
}

function accepts(mock: Mock, { operation, variables }: Candidates): MaybeAsync<boolean> {
  const { target, matcher, args } = mock;
  if ((target.kind ?? operation.kind) !== operation.kind) return false;
  if (mock.usesLeft === 0 || mock.objection?.(operation)) return false;
  if (args && !guarded(mock, 'a matcher', () => args.accepts(variables, operation))) return false;
  // Its index key holds all the variables, so a mock that was found under it fits.
  if (!matcher || matcher.index?.keysOf === keysOfVariables) return true;
  const part = matcher.predicate ?? 'a matcher';
  return guarded(mock, part, () => matcher.accepts(variables, operation));
}

/** Where the entries of a higher rank begin. */
export function positionOf(rank: number, list: readonly Entry[]): number {
  let low = 0;
  let high = list.length;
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
