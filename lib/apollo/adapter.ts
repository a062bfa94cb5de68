// All that knows a version, a file or a private member of Apollo Client. The private parts are
// MockLink's queues and the order in which it reads them, and `probe` tries both.
import type { DocumentNode } from 'graphql';
import { harmlessly } from '../messages/harmlessly';
import type { MockedResponse } from '../mocks/apollo/types';
import { isFunction, isObject } from '../values/kinds';
import { obtain } from '../values/memo';
import type {
  ApolloMockLink,
  ArrayItem,
  Installed,
  LinkOperation,
  Manifest,
  MockLinkClass,
} from './installed';
import { keyOf, operationIn, parse } from './stateless';

/** Apollo exports its version from 4 on. A page has no package.json to read. */
export const versionIn = (core: { version?: string }): string => core.version ?? '3';

export const isVersion3 = ({ version }: { version: string }): boolean =>
  Number.parseInt(version) === 3;

/** Where a mock has its predicate on variables. */
export const predicateKey = (installed: Installed) =>
  isVersion3(installed) ? 'variableMatcher' : 'variables';

/** The options of a mock that came with 3.9, or went with 4. A page does not know Apollo 3's minor. */
export function unsupportedKeys(installed: { version: string }): string[] {
  if (!isVersion3(installed)) return ['variableMatcher', 'newData'];
  return /^3\.[0-8]\./.test(installed.version) ? ['variableMatcher', 'maxUsageCount'] : [];
}

/** Apollo 3's testing module needs React, and has a part that does not. */
export const testingEntry = (manifest: Manifest, hasReact: boolean): string =>
  isVersion3(manifest) && !hasReact ? './testing/core' : './testing';

/** Apollo 4 has CommonJS and ES modules, under these conditions of "exports". */
export type Build = 'require' | 'default';

/** The build that the app's `require` gets. The testing module must come from the same one. */
export const requiredBuild = (resolve: (name: string) => string): Build =>
  resolve('@apollo/client/link').endsWith('.cjs') ? 'require' : 'default';

/** The path of an entry inside the package. Apollo 3 has no "exports", but a folder for each. */
export function fileOf({ exports }: Manifest, entry: string, build: Build): string {
  let target = exports?.[entry];
  while (isObject(target)) target = target[build] ?? target.default;
  return typeof target === 'string' ? target : entry;
}

/** Apollo 4 reads `defaultOptions` from its own class, so a subclass must not have its own. */
export function shareDefaults(Original: object, Subclass: object): void {
  if (!('defaultOptions' in Original)) return;
  Object.defineProperty(Subclass, 'defaultOptions', {
    configurable: true,
    get: () => Original.defaultOptions,
    set: (options: unknown) => (Original.defaultOptions = options),
  });
}

/** Whether `Queues` sees the installed MockLink take each kind of mock, the first that fits first. */
export const probe = (testing: Installed['testing']): boolean =>
  harmlessly(() => takenFrom(testing.MockLink).join()) === '1,2,0';

function takenFrom(MockLink: MockLinkClass): (number | undefined)[] {
  const query = parse('query Probe($id: ID) { probe }');
  const ask = (id: number) => ({ query, variables: { id } });
  // Apollo 3 takes `addTypename` before the options.
  const link = new MockLink([], { showWarnings: false }, { showWarnings: false });
  const queues = new Queues(link);
  for (const response of [
    { request: ask(1), delay: 0, error: new Error() },
    { request: ask(2), delay: 0, result: {} },
    { request: ask(2), delay: Infinity },
  ]) {
    queues.add(response, () => link.addMockedResponse(response));
  }
  return [2, 2, 1].map((id) => queues.take(ask(id), () => link.request(ask(id)))[1]?.index);
}

/** Apollo searches a queue from its start, which is quick enough up to this many mocks. */
const FEW = 50;

interface PrivateMembers {
  /** From 3.7. Should it go, Apollo's warning of a miss is printed beside ours. */
  showWarnings?: boolean;
  /** For each document, a queue of Apollo's copies of its mocks. */
  mockedResponsesByKey?: Record<string, MockedResponse[]>;
}

/** A link's mocks, and which of them Apollo takes for a request. */
export class Queues {
  readonly items: ArrayItem[] = [];
  readonly #link: PrivateMembers;
  readonly #copies = new WeakSet<MockedResponse>();
  readonly #byVariables = new Map<string, MockedResponse[]>();
  /** The names of the operations whose mocks can only be tried in turn. */
  readonly #unindexed = new Set<string | undefined>();
  #indexed = 0;
  #taken: ArrayItem | undefined;

  constructor(link: ApolloMockLink) {
    this.#link = link as PrivateMembers;
  }

  /** A test can change this after it has made the link. */
  get showWarnings(): boolean | undefined {
    return this.#link.showWarnings;
  }

  /** Runs Apollo's `addMockedResponse`, and watches the copy that it queues. */
  add(response: MockedResponse, addMockedResponse: () => void): void {
    addMockedResponse();
    const isNew = (it: MockedResponse | undefined) => it && !this.#copies.has(it);
    const copy = this.#queues()
      .findLast((queue) => isNew(queue.at(-1)))
      ?.at(-1);
    if (!copy) return;
    this.#copies.add(copy);
    const { length: index } = this.items;
    const item = { response, copy, index, wasTaken: false };
    this.items.push(item);
    let { result } = copy;
    // Within `request`, Apollo reads the result of the mock that it takes, and of no other.
    Object.defineProperty(copy, 'result', {
      configurable: true,
      enumerable: 'result' in copy,
      get: () => ((this.#taken ??= item), result),
      set: (value: typeof result) => (result = value),
    });
  }

  /** Runs Apollo's `request` without its warning, and says which mock that took. */
  take<T>(operation: LinkOperation, request: () => T): [T, ArrayItem | undefined] {
    const putBack = this.items.length > FEW && harmlessly(() => this.#putFirst(operation));
    const outcome = this.#watch(request);
    if (!putBack) return outcome;
    putBack();
    // Apollo's error lists the mocks in their order, so a miss is run again on that order.
    return outcome[1] ? outcome : this.#watch(request);
  }

  /** The items that Apollo has dropped from its queues. */
  usedUp(): Set<ArrayItem> {
    const left = new Set(this.#queues().flat());
    return new Set(this.items.filter(({ copy }) => !left.has(copy)));
  }

  #watch<T>(request: () => T): [T, ArrayItem | undefined] {
    const { showWarnings } = this.#link;
    if (showWarnings) this.#link.showWarnings = false;
    this.#taken = undefined;
    try {
      return [request(), this.#taken];
    } finally {
      if (showWarnings) this.#link.showWarnings = showWarnings;
    }
  }

  #queues(): MockedResponse[][] {
    return Object.values(this.#link.mockedResponsesByKey ?? {});
  }

  /** Moves the first mock that can fit to the front, so that a long queue is not searched. */
  #putFirst({ query, variables }: LinkOperation): (() => void) | undefined {
    for (const { copy, response } of this.items.slice(this.#indexed)) {
      // The copy's document may have lost a variable, and with it a default that Apollo compares.
      const mocked = response.request.query as DocumentNode;
      const isDynamic =
        isFunction(response.request.variables) || response.variableMatcher || response.newData;
      this.#indexed++;
      const key = !isDynamic && harmlessly(() => keyOf(mocked, copy.request.variables));
      if (key) obtain(this.#byVariables, key, () => []).push(copy);
      else this.#unindexed.add(operationIn(mocked).name);
    }
    if (this.#unindexed.has(operationIn(query).name)) return undefined;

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
