// Our MockLink extends the installed one, whose matching, timing and errors differ from version to
// version. Components therefore behave as they do with Apollo's MockLink.
import { captureStack } from '../messages/capture-stack';
import { harmlessly } from '../messages/harmlessly';
import { printWarning } from '../messages/print-warning';
import type { MockedResponse } from '../mocks/apollo/types';
import { runningTest } from '../platform/running-test';
import { type Dictionary, isObject } from '../values/kinds';
import { predicateKey, Queues, shareDefaults, unsupportedKeys } from './adapter';
import { watchCache } from './cache';
import type * as core from './core';
import type { Installed, LinkOperation, MockLinkClass, Observable } from './installed';
import { idleKeys, isSound } from './stateless';
import { isTied } from './tied';

/** The rest of the library, which a link needs only when it has something to record or to say. */
export interface Core {
  load(): typeof core;
  /** Under `querymock report`, the copy that records the links that have no QueryMock. */
  forReport?: typeof core | undefined;
}

export function createMockLink(installed: Installed, core: Core): MockLinkClass {
  const subclass = installed.isSupported ? recordingLink : unsupportedLink;
  const MockLink = subclass(installed, core);
  shareDefaults(installed.testing.MockLink, MockLink);
  return MockLink;
}

function recordingLink(installed: Installed, core: Core): MockLinkClass {
  const hasReader = () => core.forReport !== undefined || isTied();

  return class MockLink extends installed.testing.MockLink {
    // The fields are private, so that a snapshot of the client stays as it was.
    readonly #queues = new Queues(this);
    readonly #stack = captureStack(MockLink);
    readonly #test = runningTest();
    readonly #options: Dictionary | undefined;
    readonly #addsTypename: boolean;
    #recorder: core.LinkRecorder | undefined;

    constructor(mocks?: readonly MockedResponse[], ...rest: unknown[]) {
      super([], ...rest);
      installed.checkCaller?.('@apollo/client');
      // Only Apollo 3 has the choice.
      this.#addsTypename = rest[0] !== false;
      this.#options = rest.findLast(isObject);
      // The recorder keeps the link with the isolated test that is running now.
      if (hasReader()) this.#getRecorder();
      mocks?.forEach((mock) => this.addMockedResponse(mock));
    }

    override addMockedResponse(response: MockedResponse): void {
      this.#queues.add(response, () => super.addMockedResponse(response));
      harmlessly(() => {
        if (hasReader() || idleKeys(response).length > 0) this.#getRecorder().addNewMocks();
      });
    }

    override request(operation: LinkOperation, ...rest: unknown[]): Observable {
      const [reply, item] = this.#queues.take(operation, () => super.request(operation, ...rest));
      if (item && !isTied()) item.wasTaken = true;
      const isRecorded = !item || hasReader();
      const answer =
        isRecorded && harmlessly(() => this.#getRecorder().answer(operation, item, reply));

      return tap(answer || reply, (result) => {
        if (!isRecorded && !harmlessly(() => isSound(operation, result)))
          harmlessly(() => this.#getRecorder().check(operation, item, result));
        harmlessly(() =>
          watchCache(operation, result, (...lost) =>
            this.#getRecorder().warnOfLosses(operation, item, ...lost),
          ),
        );
      });
    }

    #getRecorder(): core.LinkRecorder {
      const { LinkRecorder } = (!isTied() && core.forReport) || core.load();
      if (this.#recorder instanceof LinkRecorder) return this.#recorder;
      return (this.#recorder = new LinkRecorder({
        installed,
        predicate: predicateKey(installed),
        unsupported: unsupportedKeys(installed),
        addsTypename: this.#addsTypename,
        queues: this.#queues,
        stack: this.#stack,
        test: this.#test,
        print: printWarning,
        isSilent: () => (this.#queues.showWarnings ?? this.#options?.showWarnings) === false,
      }));
    }
  };
}

/** Apollo answers alone, since we cannot tell its miss from its reply. */
function unsupportedLink({ testing, version }: Installed, core: Core): MockLinkClass {
  return class MockLink extends testing.MockLink {
    override request(operation: LinkOperation, ...rest: unknown[]): Observable {
      core.load().reportUnsupported(version);
      return super.request(operation, ...rest);
    }
  };
}

/** Shows each result to `look` before it is passed on. */
function tap(reply: Observable, look: (result: Dictionary) => void): Observable {
  return new reply.constructor((observer) => {
    const subscription = reply.subscribe({
      next(result) {
        look(result as Dictionary);
        observer.next(result);
      },
      error: (error) => observer.error(error),
      complete: () => observer.complete(),
    });
    return () => subscription.unsubscribe();
  });
}
