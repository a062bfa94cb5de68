// What a fixture can have meant. Each gives all that it can be, and only a single one is written.
import type { GraphQLEnumType, GraphQLObjectType } from 'graphql';
import { isMeant } from '../../explain/fixtures/faults';
import { keysBelow } from '../../explain/fixtures/missing-fields';
import type { Field, Selection } from '../../explain/fixtures/selection';
import { soundsAbstract } from '../../explain/plausible';
import { isTypo, typosAmong } from '../../messages/nearest';
import { few, quote } from '../../messages/show';
import type { Fake } from '../../schema/fake';
import { type Dictionary, isObject } from '../../values/kinds';
import type { Action } from './need';

export const oneOf = (names: readonly string[]): string => few(names, 4, quote).join(' or ');

/** The types that an object may be: those that the schema allows there. */
export interface Allowed {
  fake: Fake;
  types: readonly GraphQLObjectType[];
}

/** For an object without `__typename`. */
export function typesMeant(object: Dictionary, selection: Selection, allowed?: Allowed): string[] {
  const { conditions } = selection;
  const fitting = selection.shownBy(object);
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

/** An object, with the keys that nothing selects and the selected fields that it lacks. */
interface Given {
  object: Dictionary;
  selection: Selection;
  strays: readonly string[];
  absent: readonly Field[];
  allowed: Allowed | undefined;
}

const isField = (key: string, allowed?: Allowed) =>
  allowed?.types.some((it) => key in it.getFields());

/** What to do for each absent key that a stray one may stand for: as a typo, or as an alias's name. */
export function keysMeant(given: Given, selected: number): Map<string, Action> {
  const { object, strays, absent, allowed } = given;
  const isStray = new Set(strays);
  const typosOf = typosAmong(strays.filter((it) => !isField(it, allowed)));
  const standing = absent.map(({ key, node: { name }, hasFields }) => {
    const keys = new Set([...(isStray.has(name.value) ? [name.value] : []), ...typosOf(key)]);
    return [...keys].filter((it) => !hasFields || typeof object[it] === 'object');
  });
  const claims = new Map<string, number>();
  for (const stray of standing.flat()) claims.set(stray, (claims.get(stray) ?? 0) + 1);

  const isMisplaced = absent.length === selected && isAtWrongLevel(given);
  const actions = new Map<string, Action>();
  const leave = (key: string, why: string) => actions.set(key, { action: 'leave', why });
  absent.forEach(({ key }, index) => {
    const keys = standing[index] ?? [];
    const [from] = keys;
    if (keys.length > 1) leave(key, `${oneOf(keys)} may be meant for ${key}.`);
    else if (from && claims.get(from) === 1) actions.set(key, { action: 'rename', from, key });
    else if (from) leave(key, `${quote(from)} may be meant for several fields.`);
    else if (isMisplaced) leave(key, 'The data seems to stand at the wrong level.');
  });
  return actions;
}

/** Nulls would only hide that the fields are one level further in or out. */
function isAtWrongLevel({ object, selection, strays, absent }: Given): boolean {
  if (selection.route === '' && strays.includes('errors')) return true;
  const lacking = new Set(absent.map(({ key }) => key));
  const below = new Set(absent.flatMap((field) => [...keysBelow(field)]));
  const holdsLacking = (inner: unknown) =>
    isObject(inner) && Object.keys(inner).some((key) => lacking.has(key));
  return strays.some((stray) => below.has(stray) || holdsLacking(object[stray]));
}

/** The same for data that a schema takes, in which any field may stand, and nothing else. */
export function fieldsMeant({ object, strays, absent, allowed }: Given): Map<string, Action> {
  const names = allowed?.types.flatMap((it) => Object.keys(it.getFields())) ?? [];
  const free = [...new Set([...names, ...absent.map(({ key }) => key)])].filter(
    (it) => !Object.hasOwn(object, it),
  );
  const typosOf = typosAmong(free);
  const actions = new Map<string, Action>();
  for (const from of strays.filter((it) => !isField(it, allowed))) {
    const [key, other] = typosOf(from);
    if (key && !other)
      actions.set(key, actions.has(key) ? { action: 'leave' } : { action: 'rename', from, key });
  }
  return actions;
}
