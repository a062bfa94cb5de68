import { arrive, respond, select, whyInvalid } from '../answer/answer-operation';
import { miss } from '../answer/miss';
import { refuse } from '../answer/operate';
import { operationName } from '../documents/name';
import { callerIn, callSiteIn, type Site, siteOfItem } from '../messages/call-site';
import type { Trace } from '../messages/capture-stack';
import { harmlessly } from '../messages/harmlessly';
import { type Print, printNothing, printOnce } from '../messages/print-warning';
import { Repeats } from '../messages/repeats';
import { show } from '../messages/show';
import { idleKeys } from '../mocks/apollo/idle-keys';
import { inMock } from '../mocks/finding';
import { fail, type PendingOperation } from '../mocks/pending-operation';
import type { MockState } from '../mocks/state';
import { platform } from '../platform';
import type { RunningTest } from '../platform/running-test';
import { checkLimits } from '../protocol/operation';
import type { Outcome } from '../protocol/outcome';
import type { Dictionary } from '../values/kinds';
import { memoize } from '../values/memo';
import type { Queues } from './adapter';
import { fromArray, noteResult } from './from-array';
import { fromQueryMock } from './from-query-mock';
import { toIncoming } from './incoming';
import type { ArrayItem, Installed, LinkOperation, Observable } from './installed';
import type { Loss } from './lost-fragments';
import { possibleTypesFlaw } from './possible-types';
import { ProvidedMock } from './provided-mock';
import { operationIn } from './stateless';
import { testOfLink } from './tie';
import { isTied } from './tied';

/** Suites that filter or assert Apollo's warning go by these words. */
const AS_APOLLO = 'The app gets Apollo\'s error, "No more mocked responses for the query".';

interface RecordedLink {
  installed: Installed;
  predicate: 'variables' | 'variableMatcher';
  unsupported: readonly string[];
  /** Whether Apollo adds `__typename` to both documents before it compares them. */
  addsTypename: boolean;
  queues: Queues;
  /** Where the link was made. */
  stack: Trace;
  test: RunningTest | undefined;
  /** To the console of the link's own realm. */
  print: Print;
  isSilent(): boolean;
}

const repeatsOf = memoize<Installed, Repeats>(() => new Repeats());

/** The links of a test file count together. */
function repeatsFor({ installed, test, stack }: RecordedLink): Repeats {
  const repeats = repeatsOf(installed);
  if (!test) repeats.enter(harmlessly(() => callerIn(stack)?.file));
  return repeats;
}

/** Records and checks one link's calls, and answers or explains those that its array does not. */
export class LinkRecorder {
  readonly #link: RecordedLink;
  readonly #site: Site;
  readonly #inTest = testOfLink(() => repeatsFor(this.#link));
  /** One for each item of the array. */
  readonly #mocks: ProvidedMock[] = [];
  #state: MockState | undefined;

  constructor(link: RecordedLink) {
    const { file, title } = link.test ?? {};
    const test = () => file && title && `${platform.userFile(file) ?? file}, ${show(title)}`;
    this.#link = link;
    this.#site = callSiteIn(link.stack, () => test() || undefined);
  }

  addNewMocks(): void {
    this.#inTest((state) => this.#registerIn(state));
  }

  /** `reply` is Apollo's own: that of `item`, or else its error for a miss. */
  answer(operation: LinkOperation, item: ArrayItem | undefined, reply: Observable): Observable {
    return this.#inTest((state, url) => {
      const pending = this.#arrive(operation, state, url);
      const refused = isTied() ? overLimit(pending) : undefined;
      if (refused)
        return fromQueryMock(pending, Promise.resolve(refused), reply, this.#link.installed);
      const mock = item && this.#mocks[item.index];
      return mock ? fromArray(pending, mock, reply) : this.#withoutMock(pending, reply);
    });
  }

  /** Warns of what is wrong with a result whose call was not recorded. */
  check(operation: LinkOperation, { index }: ArrayItem, result: Dictionary): void {
    this.#inTest((state, url) => {
      const pending = this.#arrive(operation, state, url);
      noteResult(pending, this.#mocks[index] as ProvidedMock, result);
    });
  }

  warnOfLosses(
    { query }: LinkOperation,
    item: ArrayItem | undefined,
    losses: Loss[],
    cache: object,
  ) {
    this.#inTest((state) => {
      const mode = item?.response.checkFixtures ?? state.modeFor();
      if (mode === 'off') return;
      const name = operationName(operationIn(query));
      const reply = { describe: () => `reply to "${name}" (${this.#site()})` };
      const findings = losses
        .flatMap((loss) => possibleTypesFlaw(loss, state.settings.fake))
        .map((flaw) => inMock(reply, name, flaw));
      platform.observer?.found(findings, {});
      state.warnings.add(cache, findings, mode, this.#print);
    });
  }

  get #print(): Print {
    return this.#link.isSilent() ? printNothing : this.#link.print;
  }

  #arrive(operation: LinkOperation, state: MockState, url?: string): PendingOperation {
    this.#registerIn(state);
    const pending = arrive(state, toIncoming(operation, url), false);
    const { variables = {} } = operation;
    const { predicate, unsupported } = this.#link;
    const print = this.#print;
    const printMiss =
      print === printNothing ? print : (text: string) => print(`${text}\n\n${AS_APOLLO}`);
    pending.link = { mocks: this.#mocks, variables, predicate, unsupported, print, printMiss };
    platform.observer?.arrived(pending);
    return pending;
  }

  #registerIn(state: MockState): void {
    // A link may outlast the test that it was made in, and its mocks then belong to the next too.
    if (this.#state !== state) for (const mock of this.#mocks) state.provided.push(mock);
    this.#state = state;

    const { queues, unsupported } = this.#link;
    for (const item of queues.items.slice(this.#mocks.length)) {
      const { response, index } = item;
      const mock = new ProvidedMock(item, siteOfItem(this.#site, index), state, this.#link);
      mock.array = this.#mocks;
      this.#mocks.push(mock);
      state.provided.push(mock);
      platform.observer?.registered(mock, index);
      state.doubt(mock, idleKeys(response, unsupported), response, this.#print);
    }
  }

  #withoutMock(pending: PendingOperation, unanswered: Observable): Observable {
    const usedUp = this.#link.queues.usedUp();
    for (const mock of this.#mocks) if (usedUp.has(mock.item)) mock.usesLeft = 0;
    let choose;
    try {
      const invalid = whyInvalid(pending);
      const responder = invalid ? undefined : select(pending);
      if (!responder) {
        miss(pending, invalid && (() => invalid));
        return unanswered;
      }
      choose = () => responder;
    } catch (error) {
      choose = () => fail(pending, error as Error);
    }
    const outcome = respond(pending, choose);
    platform.observer?.answered(pending, outcome);
    return fromQueryMock(pending, outcome, unanswered, this.#link.installed);
  }
}

/** The refusal of an operation that is past one of the QueryMock's `limits`. */
function overLimit(pending: PendingOperation): Outcome | undefined {
  const { state, request, body } = pending;
  try {
    checkLimits(pending, state.settings.limits);
    return undefined;
  } catch (error) {
    const outcome = refuse(state, error, request, body);
    platform.observer?.answered(pending, outcome);
    return outcome;
  }
}

/** Tells the log, the report and the tied QueryMock's `verify` that a call went past them. */
export function reportUnsupported(version: string): void {
  const message =
    `querymock/apollo cannot follow the MockLink of @apollo/client ${version}. Its array answers ` +
    'as in Apollo, but no call is checked, recorded or answered by a QueryMock. ' +
    'Update querymock, or install an earlier @apollo/client.';
  printOnce(message);
  testOfLink()((state) => state.reportUnseen(message));
}
