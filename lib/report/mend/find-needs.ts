// The walk over one reply. It goes on as if each need were met, since one may hide others.
import { type GraphQLCompositeType, isEnumType, isUnionType } from 'graphql';
import { idOf, storageKey } from '../../explain/fixtures/entities';
import { typeFault } from '../../explain/fixtures/faults';
import { rootSelection } from '../../explain/fixtures/root-selection';
import type { Field, Selection } from '../../explain/fixtures/selection';
import type { Asked } from '../../explain/schema-facts';
import type { DataCode } from '../../mocks/finding';
import type { Fake } from '../../schema/fake';
import { fitsLeaf } from '../../schema/shapes/check-fixture';
import { possibleTypes, type Shape, shapeOf } from '../../schema/shapes/shapes';
import { rootType } from '../../schema/validate';
import { type Dictionary, isArray, isObject, read, write } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Path } from '../../values/path';
import type { Spot } from '../sources/spot';
import {
  type Allowed,
  fieldsMeant,
  keysMeant,
  oneOf,
  typesMeant,
  typesSpelt,
  valuesSpelt,
} from './meant';
import type { Action, Need, Want } from './need';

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

const LEAVE: Action = { action: 'leave' };

const whichType = (names: readonly string[]): Action => ({
  action: 'leave',
  why: names.length > 1 ? `Its type may be ${oneOf(names)}.` : 'Nothing shows which type is meant.',
});

export const findNeeds = (data: Spot, context: Context): Need[] => new Walk(context).from(data);

class Walk {
  readonly #context: Context;
  readonly #needs: Need[] = [];
  /** The values of each entity's fields. */
  readonly #stored = new Map<string, Map<unknown, NonNullable<Want['same']>>>();

  constructor(context: Context) {
    this.#context = context;
  }

  from(spot: Spot): Need[] {
    const { operation, variables, fake } = this.#context;
    const selection = rootSelection(operation, variables, fake);
    const declared = (fake && rootType(fake.schema, operation.kind)) ?? undefined;
    const root: Here = { spot, path: [], selection, declared };
    const data = spot.actual as Dictionary;
    const { fields } = selection.shapeFor(data);
    const absent = fields.filter(({ key }) => read(data, key) === undefined);
    if (absent.length > 0 && isObject(data.data) && this.#strays(root).includes('data')) {
      for (const { key } of absent) this.#note(root, 'missing-fields', key, { action: 'unwrap' });
      this.#object({ ...root, spot: spot.child('data'), path: ['data'] });
    } else this.#object(root);

    for (const need of this.#needs) {
      const want = need.action === 'add' ? need.want : undefined;
      if (want?.entity) want.same = this.#stored.get(want.entity)?.get(storageKey(want.field));
    }
    return this.#needs;
  }

  #note({ spot, path }: Here, code: DataCode, subject: string, action: Action): void {
    this.#needs.push({ ...action, code, subject, spot, path });
  }

  #missing(here: Here, key: string, action: Action): void {
    this.#note(here, 'missing-fields', here.selection.route + key, action);
  }

  /** The keys that no operation selects. */
  #strays({ spot, selection }: Here): string[] {
    return Object.keys(spot.actual as Dictionary).filter(
      (key) =>
        key !== '__typename' &&
        !selection.possible.has(key) &&
        !this.#context.isSelected(spot, key),
    );
  }

  #allowed({ declared }: Here, typename?: unknown): Allowed | undefined {
    const { fake } = this.#context;
    if (!fake || !declared) return undefined;
    const all = possibleTypes(fake.schema, declared);
    const named = all.filter(({ name }) => name === typename);
    return { fake, types: named.length > 0 ? named : all };
  }

  #object(here: Here): void {
    const { stated, operation } = this.#context;
    const { spot, selection, path } = here;
    // As it would be once mended.
    const object = { ...(spot.actual as Dictionary) };
    if (selection.route !== '') this.#typename(object, here);
    const allowed = this.#allowed(here, object.__typename);
    const shape = selection.shapeFor(object);
    const keyOf = ({ key, node }: Field) =>
      stated && read(object, key) === undefined ? node.name.value : key;
    const absent = () => shape.fields.filter((it) => read(object, keyOf(it)) === undefined);

    const given = { object, selection, strays: this.#strays(here), allowed, absent: absent() };
    const meant = stated ? fieldsMeant(given) : keysMeant(given, shape.fields.length);
    for (const [key, action] of meant) {
      this.#missing(here, key, action);
      if (action.action === 'rename') write(object, key, object[action.from]);
    }

    const [onlyType] = allowed?.types.length === 1 ? allowed.types : [];
    const typename = selection.typenameOf(object) ?? onlyType?.name;
    const id = idOf(object, shape);
    // Each root field of a mutation may change what the one before it returned.
    const scope = operation.kind === 'mutation' ? selection.route.split('.', 1) : [];
    const entity = id && JSON.stringify([...scope, typename ?? selection.route, id]);

    for (const field of stated?.isFilled ? [] : absent()) {
      const { key, node } = field;
      const typed = typedAs(field, here, allowed);
      if (meant.has(key)) continue;
      if (node.name.value === '__typename')
        this.#missing(
          here,
          key,
          typename ? { action: 'state', key, value: typename } : whichType([]),
        );
      // A field that no server has is the operation's mistake.
      else if (typed ?? !allowed)
        this.#missing(here, key, { action: 'add', key, want: { field, typed, entity } });
    }

    for (const field of shape.fields) {
      const action = meant.get(keyOf(field));
      const key = action?.action === 'rename' ? action.from : keyOf(field);
      const child = spot.child(key);
      if (child.actual === undefined) continue;
      const stored = entity && obtain(this.#stored, entity, () => new Map());
      if (stored) obtain(stored, storageKey(field), () => ({ spot: child, field }));
      this.#value(child, [...path, key], typedAs(field, here, allowed)?.shape, field, here);
    }
  }

  #typename(object: Dictionary, here: Here): void {
    const { fake, stated } = this.#context;
    const { selection, spot } = here;
    const given = object.__typename;
    const allowed = this.#allowed(here);
    const isAskedFor = !stated && selection.shapeFor(object).asksForTypename;
    const fault = selection.conditions.length > 0 && typeFault(object, selection, isAskedFor, fake);
    const isWrong = typeof given === 'string' && allowed?.types.every(({ name }) => name !== given);
    if (!fault && !isWrong) return;

    const isMissing = fault && fault.kind === 'untyped';
    const names = (isMissing ? typesMeant : typesSpelt)(object, selection, allowed);
    const [value] = names;
    let action = whichType(names);
    if (
      value &&
      names.length === 1 &&
      (isMissing ? given === undefined : typeof given === 'string')
    ) {
      object.__typename = value;
      action = isMissing
        ? { action: 'state', key: '__typename', value }
        : { action: 'respell', token: spot.child('__typename'), value };
    }
    const route = selection.route.slice(0, -1);
    if (isWrong) this.#note(here, 'wrong-value', `${route}.__typename`, action);
    else this.#note(here, isMissing ? 'missing-typename' : 'misspelt-typename', route, action);
  }

  /** `owner` is the object that has the field. */
  #value(spot: Spot, path: Path, shape: Shape | undefined, field: Field, owner: Here): void {
    const { actual } = spot;
    const subject = owner.selection.route + field.key;
    const wrong = (action = LEAVE) => this.#note(owner, 'wrong-value', subject, action);
    if (actual === null) {
      if (shape?.required) wrong();
    } else if (shape?.kind === 'leaf') {
      const { type } = shape;
      if (fitsLeaf(type, actual)) return;
      const names = isEnumType(type) && typeof actual === 'string' ? valuesSpelt(actual, type) : [];
      const [value] = names;
      if (names.length > 1) wrong({ action: 'leave', why: `${oneOf(names)} may be meant.` });
      else wrong(value ? { action: 'respell', token: spot, value } : LEAVE);
    } else if (shape && (shape.kind === 'list') !== isArray(actual)) wrong();
    else if (isArray(actual)) {
      const item = shape?.kind === 'list' ? shape.item : undefined;
      for (const index of (item ?? field.below) ? actual.keys() : [])
        this.#value(spot.child(index), [...path, index], item, field, owner);
    } else if (field.below && isObject(actual)) {
      const declared = shape?.kind === 'object' ? shape.type : undefined;
      this.#object({ spot, path, selection: field.below, declared });
    } else if (shape) wrong();
    else if (field.below) this.#note(owner, 'scalar-for-object', subject, LEAVE);
  }
}

function typedAs({ node }: Field, { declared }: Here, allowed: Allowed | undefined): Want['typed'] {
  if (!declared || !allowed) return undefined;
  const { fake, types } = allowed;
  const name = node.name.value;
  // An interface may allow a null that one of its types does not.
  const owners = types.length === 1 || isUnionType(declared) ? types : [declared, ...types];
  const owner = owners.find((it) => name in it.getFields());
  const type = owner?.getFields()[name]?.type;
  return owner && type && { fake, shape: shapeOf(type), parent: owner.name };
}
