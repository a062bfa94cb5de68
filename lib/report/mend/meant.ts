// What a fixture can have meant. Each gives all that it can be, and only a single one is written.
import type { GraphQLEnumType, GraphQLObjectType } from 'graphql';
import { isMeant } from '../../explain/fixtures/faults';
import type { Field, Selection } from '../../explain/fixtures/selection';
import { soundsAbstract } from '../../explain/plausible';
import { isTypo } from '../../messages/nearest';
import type { Fake } from '../../schema/fake';
import type { Dictionary } from '../../values/kinds';

/** The types that an object may be: those that the schema allows there. */
export interface Allowed {
  fake: Fake;
  types: readonly GraphQLObjectType[];
}

/** For an object without `__typename`. */
export function typesMeant(object: Dictionary, selection: Selection, allowed?: Allowed): string[] {
  const { conditions } = selection;
  const fitting = conditions.filter((it) => selection.applies(it, object, undefined));
  if (allowed) {
    const names = allowed.types.map(({ name }) => name);
    const covered = names.filter((type) =>
      fitting.every((it) => allowed.fake.covers(it.name, type)),
    );
    return covered.length > 0 ? covered : names;
  }
  // The object may lack all that only its fragment selects, but not all that the fragment has.
  const [only, other] = conditions;
  const isOfOnly = only && !other && only.keys.some((key) => Object.hasOwn(object, key));
  const named = isOfOnly ? conditions : fitting;
  return named.map(({ name }) => name).filter((name) => !soundsAbstract.test(name));
}

/** For a `__typename` that names no type which can stand there. */
export function typesSpelt(object: Dictionary, selection: Selection, allowed?: Allowed): string[] {
  const given = String(selection.typenameOf(object));
  if (!allowed)
    return selection.conditions
      .filter((it) => isMeant(it, given, object, selection))
      .map((it) => it.name);
  const names = allowed.types.map(({ name }) => name);
  return names.length === 1 ? names : names.filter((name) => isTypo(given, name));
}

/** In lower case, since only a small letter counts as a slip. */
export const valuesSpelt = (given: string, type: GraphQLEnumType): string[] =>
  type
    .getValues()
    .map(({ name }) => name)
    .filter((name) => {
      const [one, other] = [given.toLowerCase(), name.toLowerCase()];
      return one === other || (other.length > 2 && isTypo(one, other));
    });

/** Whether a key that nothing selects stands for this field: as a typo, or as the name of an alias. */
export const standsFor = (stray: string, { key, node }: Field, isField: boolean): boolean =>
  stray === node.name.value || (!isField && isTypo(stray, key));
