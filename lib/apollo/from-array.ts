// A reply from the link's own array. Apollo makes and times it, and the core records and checks it.
import { noteCall, whyInvalid } from '../answer/answer-operation';
import { finish, rewrite } from '../answer/finish';
import { complain } from '../answer/miss';
import { toWire } from '../answer/result';
import { checkReply } from '../explain/fixtures/check-reply';
import { harmlessly } from '../messages/harmlessly';
import { fail, type PendingOperation } from '../mocks/pending-operation';
import { platform } from '../platform';
import { andThen, attempt, isPromise, type MaybeAsync } from '../timing/maybe-async';
import type { Dictionary } from '../values/kinds';
import type { Observable } from './installed';
import type { ProvidedMock } from './provided-mock';

export function fromArray(
  pending: PendingOperation,
  mock: ProvidedMock,
  reply: Observable,
): Observable {
  const { state, request } = pending;
  noteCall(pending, mock);
  const invalid = harmlessly(() => whyInvalid(pending));
  if (invalid) complain(pending, invalid);

  return new reply.constructor((observer) => {
    const done =
      mock.item.copy.delay === Infinity ? undefined : state.running.begin(request.client);
    let sent: MaybeAsync<unknown>;
    const subscription = reply.subscribe({
      next(result) {
        const send = (body: unknown) => {
          harmlessly(() => noteResult(pending, mock, body as Dictionary));
          observer.next(body);
        };
        // Apollo hands on the promise of an async `result` as if it were the result.
        if (!state.settings.changeServerResponse || isPromise(result)) {
          send(result);
          return;
        }
        sent = attempt(
          () => andThen(change(pending, mock, result), send),
          (error) => observer.error(fail(pending, error as Error).error),
        );
      },
      error(error) {
        platform.observer?.answered(pending);
        observer.error(error);
      },
      complete: () => void andThen(sent, () => observer.complete()),
    });
    return () => {
      subscription.unsubscribe();
      done?.();
    };
  });
}

const change = (pending: PendingOperation, mock: ProvidedMock, result: unknown) =>
  rewrite(pending, mock, toWire(result, 'result', mock) as Dictionary);

export function noteResult(
  pending: PendingOperation,
  mock: ProvidedMock,
  result: Dictionary,
): void {
  const body = toWire(result, 'result', mock);
  const reply = finish(pending, mock, 200, body);
  platform.observer?.answered(pending, reply);
  checkReply(pending, mock, body, isPromise(result) ? result : result.data);
}
