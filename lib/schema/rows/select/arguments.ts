// Lists the keys of a field's arguments, at every depth.
import { argumentsOf, scopeOf } from '../../../documents/selection';
import { type Dictionary, isArray, isPlainObject } from '../../../values/kinds';
import { memoize } from '../../../values/memo';
import type { Visit } from '../../run/run';

export interface Argument {
  key: string;
  value: unknown;
  /** The keys that it stands in. */
  above: string[];
}

export const isEmpty = (value: unknown) =>
  (value ?? null) === null ||
  ((isArray(value) || isPlainObject(value)) && Object.keys(value).length === 0);

function walk(given: unknown, above: string[]): Argument[] {
  if (isArray(given)) return given.flatMap((item) => walk(item, above));
  return Object.entries(isPlainObject(given) ? given : {}).flatMap(([key, value]) =>
    isEmpty(value) && !(isArray(value) && above.length > 1)
      ? []
      : [{ key, value, above }, ...walk(value, [...above, key])],
  );
}

/** Lists the arguments that are neither null nor empty. An operator's empty list does say something. */
export const argumentsIn = memoize((args: Dictionary) => walk(args, []));

/** Whether the key is there only as the schema's default, which the app did not ask for. */
export function isDefault({ run, args, info }: Visit, key: string): boolean {
  const { variables } = scopeOf(run.operation, run.variables);
  const sent = argumentsOf(info.fieldNodes[0] ?? {}, variables);
  const has = (all: Argument[]) => all.some((it) => it.key === key);
  return has(argumentsIn(args)) && !has(walk(sent, []));
}
