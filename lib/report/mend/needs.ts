// All that one reply's data needs. It goes on as if each need were met, since one may hide others.
import {
  type GraphQLCompositeType,
  type GraphQLObjectType,
  isEnumType,
  isUnionType,
} from 'graphql';
import { idOf, storageKey } from '../../explain/fixtures/entities';
import { typeFault } from '../../explain/fixtures/faults';
import { selects } from '../../explain/fixtures/missing-fields';
import { rootSelection } from '../../explain/fixtures/root-selection';
import type { Field, Selection } from '../../explain/fixtures/selection';
import type { Asked } from '../../explain/schema-facts';
import { isTypo } from '../../messages/nearest';
import { few, quote } from '../../messages/show';
import type { DataCode } from '../../mocks/finding';
import type { Fake } from '../../schema/fake';
import { fitsLeaf } from '../../schema/shapes/check-fixture';
import { possibleTypes, type Shape, shapeOf } from '../../schema/shapes/shapes';
import { rootType } from '../../schema/validate';
import { type Dictionary, isArray, isObject, read, write } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Path } from '../../values/path';
import type { Spot } from '../sources/spot';
import { type Allowed, standsFor, typesMeant, typesSpelt, valuesSpelt } from './meant';

/** A field that wants a value. */
export interface Want {
  field: Field;
  /** Without a schema there is none. */
  typed?: { fake: Fake; shape: Shape; parent: string } | undefined;
  /** The same for every object that a cache takes for this one. */
  entity?: string | undefined;
  /** The value that another of those has. */
  same?: { spot: Spot; field: Field } | undefined;
}

type Action =
  | { action: 'add'; key: string; want: Want }
  | { action: 'state'; key: string; value: string }
  | { action: 'rename'; key: string; from: string }
  | { action: 'respell'; token: Spot; value: string }
  | { action: 'unwrap' }
  | { action: 'leave'; why?: string };

/** `code` and `subject` are those of the finding. `spot` is the object, at `path` in the data. */
export type Need = Action & { code: DataCode; subject: string; spot: Spot; path: Path };

export interface Context extends Asked {
  fake: Fake | undefined;
  /** A schema takes this data, by aliases or by names. If it fills it in, nothing is missing. */
  stated: { isFilled: boolean } | undefined;
  /** Whether any operation of the run selects this key of the object's literal. */
  isSelected(spot: Spot, key: string): boolean;
}

interface Here {
  spot: Spot;
  path: Path;
  selection: Selection;
  /** Nothing without a schema. */
  declared: GraphQLCompositeType | undefined;
}

const oneOf = (names: readonly string[]) => few(names, 4, quote).join(' or ');

export function needsOf(data: Spot, context: Context): Need[] {
  const { operation, variables, fake, stated } = context;
  const needs: Need[] = [];
  /** The values of each entity's fields. */
  const stored = new Map<string, Map<unknown, NonNullable<Want['same']>>>();
  /** Each root field of a mutation may change what the one before it returned. */
  const scopeOf = (path: Path) => (operation.kind === 'mutation' ? path[0] : '');

  function note({ spot, path }: Here, code: DataCode, subject: string, action: Action): void {
    needs.push({ ...action, code, subject, spot, path });
  }

  function allowedAt({ declared }: Here, typename?: unknown): Allowed | undefined {
    if (!fake || !declared) return undefined;
    const all = possibleTypes(fake.schema, declared);
    const named = all.filter(({ name }) => name === typename);
    return { fake, types: named.length > 0 ? named : all };
  }

  function mendType(object: Dictionary, here: Here): void {
    const { selection, spot } = here;
    const route = selection.route.slice(0, -1);
    const given = object.__typename;
    const allowed = allowedAt(here);
    const isAskedFor = !stated && selection.shapeFor(object, fake?.covers).asksForTypename;
    const fault = selection.conditions.length > 0 && typeFault(object, selection, isAskedFor, fake);
    const isWrong =
      allowed && typeof given === 'string' && !allowed.types.some((it) => it.name === given);
    if (!fault && !isWrong) return;

    const isMissing = fault && fault.kind === 'untyped';
    const names = (isMissing ? typesMeant : typesSpelt)(object, selection, allowed);
    const [value] = names;
    let action: Action;
    if (
      value === undefined ||
      names.length > 1 ||
      (isMissing ? '__typename' in object : typeof given !== 'string')
    ) {
      const why =
        names.length > 1
          ? `Its type may be ${oneOf(names)}.`
          : 'Nothing shows which type is meant.';
      action = { action: 'leave', why };
    } else {
      object.__typename = value;
      action = isMissing
        ? { action: 'state', key: '__typename', value }
        : { action: 'respell', token: spot.child('__typename'), value };
    }
    if (isWrong) note(here, 'wrong-value', `${selection.route}__typename`, action);
    else note(here, isMissing ? 'missing-typename' : 'misspelt-typename', route, action);
  }

  function definitionOf(here: Here, types: readonly GraphQLObjectType[], name: string) {
    const { declared } = here;
    // An interface may allow a null that one of its types does not.
    const owners =
      !declared || types.length === 1 || isUnionType(declared) ? types : [declared, ...types];
    const owner = owners.find((it) => name in it.getFields());
    const type = owner?.getFields()[name]?.type;
    return fake && owner && type && { fake, shape: shapeOf(type), parent: owner.name };
  }

  function checkObject(here: Here): void {
    const { spot, selection, path } = here;
    const object = { ...(spot.actual as Dictionary) };
    if (path.length > 0 && selection.route !== '') mendType(object, here);
    const { types = [] } = allowedAt(here, object.__typename) ?? {};
    const shape = selection.shapeFor(object, fake?.covers);
    const isField = (key: string) => types.some((it) => key in it.getFields());
    const strays = Object.keys(object).filter(
      (key) =>
        key !== '__typename' && !selection.possible.has(key) && !context.isSelected(spot, key),
    );
    const keyOf = ({ key, node }: Field) =>
      stated && read(object, key) === undefined ? node.name.value : key;
    const absent = shape.fields.filter((it) => read(object, keyOf(it)) === undefined);
    /** The key that each field has in the source. */
    const sources = new Map(shape.fields.map((it) => [it, keyOf(it)]));
    const lacking: Field[] = [];
    const missing = (field: Field, action: Action) =>
      note(here, 'missing-fields', selection.route + field.key, action);

    if (stated) {
      const names = [...new Set(types.flatMap((it) => Object.keys(it.getFields())))];
      const aliases = absent.map(({ key }) => key);
      for (const from of strays.filter((it) => !isField(it))) {
        const meant = [...new Set([...names, ...aliases])].filter(
          (it) => isTypo(from, it) && !(it in object),
        );
        const [key] = meant;
        if (key === undefined || meant.length > 1) continue;
        note(here, 'missing-fields', selection.route + key, { action: 'rename', from, key });
        write(object, key, object[from]);
        for (const it of absent)
          if (it.key === key || it.node.name.value === key) sources.set(it, from);
      }
    }

    const isMisplaced =
      absent.length === shape.fields.length &&
      strays.some((key) => {
        const inner = object[key];
        const holds = (it: Field) => isObject(inner) && read(inner, it.key) !== undefined;
        return (
          (key === 'errors' && selection.route === '') ||
          absent.some((it) => holds(it) || selects(it, key, 2))
        );
      });
    const standing = (field: Field) =>
      strays.filter(
        (it) =>
          standsFor(it, field, isField(it)) && (!field.hasFields || typeof object[it] === 'object'),
      );
    const claims = new Map<string, number>();
    const meant = new Map(absent.map((it) => [it, stated ? [] : standing(it)]));
    for (const key of [...meant.values()].flat()) claims.set(key, (claims.get(key) ?? 0) + 1);

    for (const [field, keys] of stated?.isFilled ? [] : meant) {
      const [from] = keys;
      if (read(object, keyOf(field)) !== undefined) continue;
      if (from !== undefined && keys.length === 1 && claims.get(from) === 1) {
        missing(field, { action: 'rename', from, key: field.key });
        write(object, field.key, object[from]);
        sources.set(field, from);
      } else if (from !== undefined) {
        const why =
          keys.length > 1
            ? `${oneOf(keys)} may be meant for ${field.key}.`
            : `${quote(from)} may be meant for several fields.`;
        missing(field, { action: 'leave', why });
      } else if (isMisplaced)
        missing(field, { action: 'leave', why: 'The data seems to stand at the wrong level.' });
      else lacking.push(field);
    }

    const id = idOf(object, shape);
    const type = object.__typename ?? (types.length === 1 ? types[0]?.name : selection.route);
    const entity = id === undefined ? undefined : JSON.stringify([scopeOf(path), type, id]);
    for (const field of lacking) {
      const name = field.node.name.value;
      const typed = definitionOf(here, types, name);
      const { key } = field;
      if (name === '__typename') {
        const value =
          selection.typenameOf(object) ?? (types.length === 1 ? types[0]?.name : undefined);
        missing(
          field,
          value
            ? { action: 'state', key, value }
            : { action: 'leave', why: 'Nothing shows which type is meant.' },
        );
      } else if (typed || !here.declared)
        missing(field, { action: 'add', key, want: { field, typed, entity } });
    }
    for (const [field, key] of sources) {
      const child = spot.child(key);
      if (child.actual === undefined) continue;
      if (entity)
        obtain(
          obtain(stored, entity, () => new Map()),
          storageKey(field),
          () => ({ spot: child, field }),
        );
      const { shape: wanted } = definitionOf(here, types, field.node.name.value) ?? {};
      checkValue(child, [...path, key], wanted, field, here);
    }
  }

  function checkValue(spot: Spot, path: Path, shape: Shape | undefined, field: Field, owner: Here) {
    const { actual } = spot;
    const subject = owner.selection.route + field.key;
    const wrong = (action: Action) => note(owner, 'wrong-value', subject, action);
    if (actual === null) {
      if (shape?.required) wrong({ action: 'leave' });
    } else if (shape?.kind === 'leaf') {
      if (fitsLeaf(shape.type, actual)) return;
      const isEnum = isEnumType(shape.type) && typeof actual === 'string';
      const names = isEnum ? valuesSpelt(actual, shape.type as never) : [];
      const [value] = names;
      if (names.length > 1) wrong({ action: 'leave', why: `${oneOf(names)} may be meant.` });
      else wrong(value ? { action: 'respell', token: spot, value } : { action: 'leave' });
    } else if (shape && (shape.kind === 'list') !== isArray(actual)) wrong({ action: 'leave' });
    else if (isArray(actual)) {
      const item = shape?.kind === 'list' ? shape.item : undefined;
      if (item ?? field.below)
        for (const index of actual.keys())
          checkValue(spot.child(index), [...path, index], item, field, owner);
    } else if (field.below && isObject(actual)) {
      const declared = shape?.kind === 'object' ? shape.type : undefined;
      checkObject({ spot, path, selection: field.below, declared });
    } else if (shape) wrong({ action: 'leave' });
    else if (field.below) note(owner, 'scalar-for-object', subject, { action: 'leave' });
  }

  const selection = rootSelection(operation, variables);
  const declared = fake && rootType(fake.schema, operation.kind);
  const root: Here = { spot: data, path: [], selection, declared: declared ?? undefined };
  const given = data.actual as Dictionary;
  const absent = selection
    .shapeFor(given, fake?.covers)
    .fields.filter((it) => read(given, it.key) === undefined);
  if (
    absent.length > 0 &&
    isObject(given.data) &&
    !selection.possible.has('data') &&
    !context.isSelected(data, 'data')
  ) {
    for (const { key } of absent) note(root, 'missing-fields', key, { action: 'unwrap' });
    checkObject({ ...root, spot: data.child('data'), path: ['data'] });
  } else checkObject(root);

  for (const need of needs) {
    const want = need.action === 'add' ? need.want : undefined;
    if (want?.entity) want.same = stored.get(want.entity)?.get(storageKey(want.field));
  }
  return needs;
}
