export type MaybeAsync<T> = T | PromiseLike<T>;

export function isPromise<T>(value: MaybeAsync<T>): value is PromiseLike<T> {
  return typeof value === 'object' && typeof (value as PromiseLike<T> | null)?.then === 'function';
}

/** Like `then`, but stays synchronous when the value is. */
export function andThen<T, U>(
  value: MaybeAsync<T>,
  next: (value: T) => MaybeAsync<U>,
): MaybeAsync<U> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Like `Promise.all`, but stays synchronous when all the values are. */
export function all<T>(values: readonly MaybeAsync<T>[]): MaybeAsync<readonly T[]> {
  return values.some(isPromise) ? Promise.all(values) : (values as readonly T[]);
}

/** Hands both a throw and a rejection to `recover`, and stays synchronous when `run` is. */
export function attempt<T>(
  run: () => MaybeAsync<T>,
  recover: (thrown: unknown) => T,
): MaybeAsync<T> {
  try {
    const result = run();
    return isPromise(result) ? Promise.resolve(result).catch(recover) : result;
  } catch (thrown) {
    return recover(thrown);
  }
}
