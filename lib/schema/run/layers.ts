import type { GraphQLResolveInfo } from 'graphql';
import { messageOf } from '../../messages/show';
import { attempt, isPromise, type MaybeAsync } from '../../timing/maybe-async';
import { type Dictionary, isError, isFunction, isObject } from '../../values/kinds';

/** Where a value was written. */
export interface Origin {
  /** `derived` values are ours, such as a connection's `pageInfo`. */
  kind: 'data' | 'mock' | 'real' | 'row' | 'derived';
  /** `data` or `mocks.User`, for messages. */
  label: string;
}

export const DATA: Origin = { kind: 'data', label: 'data' };
export const REAL: Origin = { kind: 'real', label: "a resolver's result" };
export const ROW: Origin = { kind: 'row', label: 'a row' };
/** What a gateway sent of an entity. It outranks the mocks of the entity's type. */
export const REPRESENTED: Origin = { kind: 'mock', label: 'the representation' };
export const DERIVED: Origin = { kind: 'derived', label: 'the connection' };
export const GENERATED: Origin = { kind: 'derived', label: 'the id' };

/** What one source states of a value. A list of layers goes from the strongest to the weakest. */
export interface Layer<T = unknown> {
  value: T;
  origin: Origin;
  /** The value is already known to fit the schema. */
  checked?: boolean;
  /** Makes the value, in place of `value`. */
  produce?: () => unknown;
}

/** The arguments of a user's resolver, made only if there is one. */
export type ResolverArguments = () => [Dictionary, Dictionary, object, GraphQLResolveInfo];

/**
 * Calls functions and awaits promises, strongest first. Stops at a value that nothing weaker can
 * add to, and drops the nulls and errors that something stronger has replaced.
 */
export function settle(
  candidates: readonly Layer[],
  merges: boolean,
  resolverArguments: ResolverArguments,
  from = 0,
  settled: Layer[] = [],
): MaybeAsync<Layer[]> {
  const accept = (layer: Layer): 'done' | 'more' => {
    const { value } = layer;
    if (value === undefined) return 'more';
    const final = value === null || isError(value);
    if (final && settled.length > 0) return 'more';
    settled.push(layer);
    return final || !merges ? 'done' : 'more';
  };

  for (let index = from; index < candidates.length; index++) {
    const layer = evaluate(candidates[index] as Layer, resolverArguments);
    if (isPromise(layer)) {
      return layer.then((awaited) =>
        accept(awaited) === 'done'
          ? settled
          : settle(candidates, merges, resolverArguments, index + 1, settled),
      );
    }
    if (accept(layer) === 'done') break;
  }
  return settled;
}

function evaluate(layer: Layer, resolverArguments: ResolverArguments): MaybeAsync<Layer> {
  const { value, origin, produce } = layer;
  if (!produce && !isFunction(value) && !isPromise(value)) return layer;
  // In a trial this throws, which must not pass for the function's own error.
  const args = !produce && isFunction(value) ? resolverArguments() : undefined;
  const run = produce ?? (() => (args && isFunction(value) ? value(...args) : value));
  const result = attempt(run, toError);
  const again = (it: unknown) => evaluate({ value: it, origin }, resolverArguments);
  return isPromise(result) ? result.then(again) : again(result);
}

/** graphql recognises only this realm's Errors. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  if (typeof thrown === 'string') return new Error(thrown);
  const { message = messageOf(thrown), extensions } = isObject(thrown)
    ? thrown
    : ({} as Dictionary);
  return Object.assign(new Error(String(message)), { extensions });
}
