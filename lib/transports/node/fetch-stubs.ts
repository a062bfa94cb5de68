// A stub that a test puts over our fetch takes requests out of our sight. Its own log may show them.
import type { StubWatch } from '../../explain/misdirected';
import { describeRequest } from '../../explain/unmocked-requests';
import { type Dictionary, isArray, isFunction, isObject } from '../../values/kinds';
import { type FetchInput, methodOf, urlOf } from '../web/request';

const ADVICE =
  'Let the stub pass that URL on to the fetch that it replaced, put the stub in place before ' +
  'querymock is imported, or give the client queryMock.fetch.';

/** Where Jest, Vitest, node:test and sinon keep a function's calls. */
function logOf(stub: Dictionary): readonly unknown[] | undefined {
  const log = isObject(stub.mock) ? stub.mock.calls : stub.isSinonProxy && stub.args;
  return isArray(log) ? log : undefined;
}

function nameOf(stub: Dictionary): string {
  if ('mockResponseOnce' in stub) return `${process.env.VITEST ? 'vitest' : 'jest'}-fetch-mock`;
  if (isFunction(stub.getMockName)) return process.env.VITEST ? 'vi.fn()' : 'jest.fn()';
  if (stub.isSinonProxy) return 'sinon';
  if (stub.mock) return "node:test's mock";
  return stub.name ? `the function "${stub.name as string}"` : 'a function with no name';
}

export function watchFetchStubs(
  isOurs: (url: URL) => boolean,
  isStub: (candidate: typeof fetch) => boolean,
): StubWatch {
  /** With the log as it was found, since a restore before our hook would give the stub another. */
  let found: { stub: Dictionary; log: readonly unknown[] | undefined; start: number } | undefined;
  let isDue = false;

  function look(isBeforeRequests: boolean): void {
    const stub = Reflect.get(globalThis, 'fetch') as unknown as Dictionary;
    if (stub === found?.stub || !isFunction(stub) || !isStub(fetch)) return;
    const log = logOf(stub);
    found = { stub, log, start: isBeforeRequests ? (log?.length ?? 0) : 0 };
  }

  return {
    look() {
      look(true);
      if (isDue) return;
      isDue = true;
      // For a stub that the test sets next, and takes away before it ends.
      void Promise.resolve().then(() => {
        isDue = false;
        look(false);
      });
    },

    explain(arrivals) {
      look(false);
      if (!found) return undefined;
      const { stub, log, start } = found;
      const subject = `The global fetch is a stub (${nameOf(stub)})`;
      if (!log) {
        const message = `${subject}, which may have taken the GraphQL request. ${ADVICE}`;
        return arrivals === 0 ? { message, isCertain: false } : undefined;
      }
      const earlier = new Set(log.slice(0, start));
      const taken = [...new Set([...log, ...(logOf(stub) ?? [])])].flatMap((call) => {
        const args = isArray(call) ? call : ((call as { arguments?: unknown[] }).arguments ?? []);
        const [input, init] = args as [FetchInput, RequestInit?];
        const url = earlier.has(call) ? undefined : urlOf(input);
        return url && isOurs(url) ? describeRequest({ method: methodOf(input, init), url }) : [];
      });
      if (taken.length <= arrivals) return undefined;
      const message = `${subject}, which took ${String(taken.at(-1))} before the QueryMock saw it. ${ADVICE}`;
      return { message, isCertain: true };
    },
  };
}
