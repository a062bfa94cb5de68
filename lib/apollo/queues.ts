// All that reads MockLink's private parts. Should they change, replies stay right and go unexplained.
import type { DocumentNode } from 'graphql';
import { Kind } from '../documents/graphql';
import { scopeOf } from '../documents/selection';
import { harmlessly } from '../messages/harmlessly';
import type { MockedResponse } from '../mocks/apollo/types';
import { canonical, toJson } from '../values/json';
import type { Dictionary } from '../values/kinds';
import { memoize, obtain } from '../values/memo';
import type { ApolloMockLink, LinkOperation } from './installed';
import { predicateOf, type ProvidedMock, toOperation } from './provided-mock';

/** Apollo searches a queue from its start, which is quick enough up to this many mocks. */
const FEW = 50;

/** A link's mocks, and which of them Apollo takes for a request. */
export class Queues {
  readonly mocks: ProvidedMock[] = [];
  readonly #link: ApolloMockLink;
  readonly #byVariables = new Map<string, MockedResponse[]>();
  /** The documents whose mocks can only be tried in turn. */
  readonly #unordered = new Set<string>();
  #indexed = 0;
  #taken: ProvidedMock | undefined;

  constructor(link: ApolloMockLink) {
    this.#link = link;
  }

  add(mock: ProvidedMock): void {
    this.mocks.push(mock);
    let { result } = mock.copy;
    // Every version reads the result of the mock that it takes, and of no other, within `request`.
    Object.defineProperty(mock.copy, 'result', {
      configurable: true,
      enumerable: 'result' in mock.copy,
      get: () => ((this.#taken = mock), result),
      set: (value: typeof result) => (result = value),
    });
  }

  /** Runs Apollo's `request`, and says which mock that took. */
  watch<T>(operation: LinkOperation, request: () => T): [T, ProvidedMock | undefined] {
    const run = (): [T, ProvidedMock | undefined] => {
      this.#taken = undefined;
      return [request(), this.#taken];
    };
    const putBack = this.mocks.length > FEW && harmlessly(() => this.#putFirst(operation));
    if (!putBack) return run();
    const quick = run();
    putBack();
    // Apollo's error lists the mocks in their order.
    return quick[1] ? quick : run();
  }

  /** Marks the mocks that Apollo has dropped, for an explanation. */
  noteUsedUp(): void {
    const left = new Set(this.#queues().flat());
    for (const mock of this.mocks) if (!left.has(mock.copy)) mock.usesLeft = 0;
  }

  #queues(): MockedResponse[][] {
    return Object.values(this.#link.mockedResponsesByKey ?? {});
  }

  /** Moves the first mock that can fit to the front, so that a long queue is not searched. */
  #putFirst({ query, variables }: LinkOperation): (() => void) | undefined {
    for (const { copy, response } of this.mocks.slice(this.#indexed)) {
      const name = nameOf(copy.request.query as DocumentNode);
      this.#indexed++;
      const key = harmlessly(() => keyOf(response.request.query, copy.request.variables));
      if (!key || predicateOf(response) || response.newData) this.#unordered.add(name);
      else obtain(this.#byVariables, key, () => []).push(copy);
    }
    if (this.#unordered.has(nameOf(query))) return undefined;

    const alike = this.#byVariables.get(keyOf(query, variables)) ?? [];
    for (let first = alike[0]; first; alike.shift(), first = alike[0]) {
      const likeliest = first;
      for (const queue of this.#queues()) {
        const place = queue.indexOf(likeliest);
        if (place < 0) continue;
        queue.unshift(...queue.splice(place, 1));
        return () => queue[0] === likeliest && queue.splice(place, 0, ...queue.splice(0, 1));
      }
    }
    return undefined;
  }
}

const nameOf = ({ definitions }: DocumentNode) =>
  definitions.find((it) => it.kind === Kind.OPERATION_DEFINITION)?.name?.value ?? '';

const operationOf = memoize<object, ReturnType<typeof toOperation>>(toOperation);

/** The same for any variables that Apollo takes to be equal. */
function keyOf(query: unknown, variables: unknown): string {
  const operation = operationOf(query as object);
  const given = toJson(variables ?? {}, 'variables') as Dictionary;
  return (operation.name ?? '') + canonical(scopeOf(operation, given).variables);
}
