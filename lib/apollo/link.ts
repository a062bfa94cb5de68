// Extends the installed MockLink, whose matching, timing and errors differ from version to version.
// A component so sees what it saw before, and the core sees each operation.
import { arrive, respond, select, whyInvalid } from '../answer/answer-operation';
import { miss } from '../answer/miss';
import { captureCallSite } from '../messages/call-site';
import { harmlessly } from '../messages/harmlessly';
import { type Print, printWarning } from '../messages/print-warning';
import { idleKeys } from '../mocks/apollo/idle-keys';
import type { MockedResponse } from '../mocks/apollo/types';
import { fail, type PendingOperation } from '../mocks/pending-operation';
import type { MockState } from '../mocks/state';
import { about } from '../mocks/warnings';
import { platform } from '../platform';
import { type Dictionary, isObject } from '../values/kinds';
import { fromArray } from './from-array';
import { fromQueryMock } from './from-query-mock';
import { toIncoming } from './incoming';
import {
  type Installed,
  isApollo4,
  type LinkOperation,
  type MockLinkClass,
  type Observable,
} from './installed';
import { ProvidedMock } from './provided-mock';
import { Queues } from './queues';
import { runningTest } from './running-test';
import { testOfLink } from './tie';

/** Suites that filter or assert Apollo's warning go by these words. */
const AS_APOLLO = 'The app gets Apollo\'s error, "No more mocked responses for the query".';

export function createMockLink(installed: Installed): MockLinkClass {
  const Original = installed.testing.MockLink;
  const predicate = isApollo4(installed) ? 'variables' : 'variableMatcher';

  class MockLink extends Original {
    // Private, so that a snapshot of the client stays as it was.
    readonly #queues = new Queues(this);
    readonly #inTest = testOfLink();
    readonly #site = captureCallSite(MockLink, runningTest());
    readonly #options: Dictionary | undefined;
    #state: MockState | undefined;

    constructor(mocks?: readonly MockedResponse[], ...rest: unknown[]) {
      super([], ...rest);
      this.#options = rest.findLast(isObject);
      mocks?.forEach((mock) => this.addMockedResponse(mock));
    }

    override normalizeMockedResponse(response: MockedResponse): MockedResponse {
      const copy = super.normalizeMockedResponse(response);
      harmlessly(() => this.#inTest((state) => this.#add(response, copy, state)));
      return copy;
    }

    override request(operation: LinkOperation, ...rest: unknown[]): Observable {
      const { showWarnings } = this;
      const print = this.#print;
      const [reply, mock] = this.#queues.watch(operation, () => {
        // Ours takes the place of Apollo's warning.
        if (showWarnings) this.showWarnings = false;
        try {
          return super.request(operation, ...rest);
        } finally {
          if (showWarnings) this.showWarnings = showWarnings;
        }
      });
      const answer = (state: MockState, url?: string) => {
        this.#enlistIn(state);
        const pending = arrive(state, toIncoming(operation, url), false);
        const { mocks } = this.#queues;
        pending.link = { mocks, variables: operation.variables ?? {}, predicate, print };
        platform.observer?.arrived(pending);
        return mock ? fromArray(pending, mock, reply) : this.#withoutMock(pending, reply);
      };
      return harmlessly(() => this.#inTest(answer)) ?? reply;
    }

    get #print(): Print {
      if ((this.showWarnings ?? this.#options?.showWarnings) === false) return () => undefined;
      return (text) => printWarning(text.startsWith('No mock') ? `${text}\n\n${AS_APOLLO}` : text);
    }

    #add(response: MockedResponse, copy: MockedResponse, state: MockState): void {
      const index = this.#queues.mocks.length;
      const site = () => `${this.#site()}, mocks[${index}]`;
      const mock = new ProvidedMock(response, copy, site, state);
      this.#enlistIn(state);
      this.#queues.add(mock);
      state.provided.push(mock);
      const findings = idleKeys(response).map((problem) => about(mock, problem));
      platform.observer?.registered(mock, state.modeFor(mock) === 'off' ? [] : findings, index);
      if (findings.length > 0)
        state.warnings.add(response, findings, state.modeFor(mock), this.#print);
    }

    /** A link may outlast the test that it was made in. */
    #enlistIn(state: MockState): void {
      if (this.#state === state) return;
      this.#state = state;
      for (const mock of this.#queues.mocks) state.provided.push(mock);
    }

    #withoutMock(pending: PendingOperation, unanswered: Observable): Observable {
      this.#queues.noteUsedUp();
      let choose;
      try {
        const invalid = whyInvalid(pending);
        const responder = invalid ? undefined : select(pending);
        if (!responder) {
          miss(pending, invalid?.error);
          return unanswered;
        }
        choose = () => responder;
      } catch (error) {
        choose = () => fail(pending, error as Error);
      }
      const outcome = respond(pending, choose);
      platform.observer?.answered(pending, outcome);
      return fromQueryMock(pending, outcome, unanswered, installed);
    }
  }

  // Apollo 4 reads the defaults from its own class.
  if ('defaultOptions' in Original) {
    Object.defineProperty(MockLink, 'defaultOptions', {
      configurable: true,
      get: () => Original.defaultOptions,
      set: (options: unknown) => (Original.defaultOptions = options),
    });
  }
  return MockLink;
}
