import { isPromise, type MaybeAsync } from '../timing/maybe-async';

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
