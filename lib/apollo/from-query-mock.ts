// A reply from the QueryMock, for what the link's own array does not answer.
import { errorsOf, type Outcome, type Result, resultJson } from '../protocol/outcome';
import type { PendingOperation } from '../mocks/pending-operation';
import { toText } from '../values/bytes';
import { parseJsonOrText } from '../values/json';
import type { Installed, Observable, Observer } from './installed';

/** `unanswered` is Apollo's own error, for when an async matcher turns the operation down. */
export function fromQueryMock(
  { state, request, record }: PendingOperation,
  outcome: Promise<Outcome>,
  unanswered: Observable,
  { core }: Installed,
): Observable {
  // Nobody may subscribe.
  outcome.catch(() => undefined);

  function deliver(settled: Outcome, observer: Observer): void {
    if (settled.kind === 'failed') {
      if (state.misses.some((it) => it.sequence === record.sequence))
        unanswered.subscribe(observer);
      else observer.error(settled.error);
    } else if (settled.kind === 'events' || settled.kind === 'parts') {
      const next = (result: unknown) => observer.next(result);
      settled.feed({ next, end: () => observer.complete(), fail: (it) => observer.error(it) });
    } else if (settled.kind === 'result' && settled.status >= 300) {
      observer.error(serverError(settled, core));
    } else {
      const isResult = settled.kind === 'result';
      observer.next(isResult ? JSON.parse(resultJson(settled)) : { errors: errorsOf(settled) });
      observer.complete();
    }
  }

  return new unanswered.constructor((observer) => {
    // In a later task, as from the array, so that a test sees the loading state.
    const timer = setTimeout(() => {
      outcome.then((it) => deliver(it, observer)).catch((error: unknown) => observer.error(error));
    }, 0);
    return () => {
      clearTimeout(timer);
      request.client.end();
    };
  });
}

/** As the installed version's HttpLink reports a failing status. */
function serverError({ status, headers, body }: Result, { ServerError }: Installed['core']): Error {
  const message = `Response not successful: Received status code ${status}`;
  const bodyText = toText(body);
  const response = { status, ok: false, headers: new Map(Object.entries(headers)) };
  if (ServerError) return new ServerError(message, { response, bodyText });
  const details = { name: 'ServerError', response, statusCode: status };
  return Object.assign(new Error(message), details, { result: parseJsonOrText(bodyText) });
}
