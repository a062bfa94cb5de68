import { noteUnseen } from '../messages/note-unseen';
import { andThen, attempt, isPromise, type MaybeAsync } from '../timing/maybe-async';

/**
 * Gives its value to one listener, the moment that it is there. Each step of a promise would come
 * after one of the client's, and a test asserts as soon as its client has the reply.
 */
export type Later<T> = (listener: (value: T) => void) => void;

export function later<T>(start: (give: (value: T) => void) => void): Later<T> {
  let given: [T] | undefined;
  let waiting: ((value: T) => void) | undefined;
  start((value) => {
    given = [value];
    waiting?.(value);
  });
  return (listener) => (given ? listener(given[0]) : (waiting = listener));
}

/** The promise must not reject. */
export const toLater = <T>(value: MaybeAsync<T>): Later<T> =>
  isPromise(value) ? (listener) => void value.then(listener) : (listener) => listener(value);

/** Runs work in the order that it was added, and at once if nothing is under way. No step throws. */
export class Steps {
  /** The first is under way. */
  readonly #waiting: ((next: () => void) => void)[] = [];

  add<T>(given: Later<T>, work: (value: T) => MaybeAsync<unknown>): void {
    const run = (value: T) => attempt(() => work(value), noteUnseen);
    const step = (next: () => void) => given((value) => void andThen(run(value), next));
    if (this.#waiting.push(step) === 1) this.#run();
  }

  #run(): void {
    this.#waiting[0]?.(() => {
      this.#waiting.shift();
      this.#run();
    });
  }
}
