import {
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
} from 'graphql';
import { suggest } from '../../messages/nearest';
import {
  checkOptions,
  checkValue,
  isCount,
  type Rule,
  rules,
  usageError,
} from '../../messages/options';
import { type Dictionary, isArray } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { hashText } from '../generate/hash';
import { type FieldPlan, isToMany, shapeOf } from '../shapes/shapes';
import type { Store } from '../store/store';
import type { FakeOptions } from '../types';
import type { Layer } from './layers';
import { readMock, typeNamed, type Wildcard, wildcardLayers } from './read-mocks';

type Range = readonly [min: number, max: number];
type StoreOf = (owner: string, schema: GraphQLSchema, rows: Dictionary, base?: Store) => Store;

export const fakeRules = {
  mocks: rules.object,
  seed: ['a number or a string', (value) => typeof value === 'string' || Number.isFinite(value)],
  listLengths: rules.object,
  nulls: [
    '"never", "always" or a share from 0 to 1',
    (it) => it === 'never' || it === 'always' || (typeof it === 'number' && it >= 0 && it <= 1),
  ],
  rows: rules.object,
  preserveResolvers: rules.boolean,
  maxValues: rules.positive,
} satisfies Record<keyof FakeOptions, Rule>;

const lengthRule: Rule = [
  'a whole number or [min, max]',
  (value) =>
    isCount(value) ||
    (isArray(value) &&
      value.length === 2 &&
      value.every(isCount) &&
      Number(value[0]) <= Number(value[1])),
];

const NONE: readonly Layer[] = [];

/** A fake's options, checked against its schema and layered over those of the fake it extends. */
export class FakeSettings {
  readonly seed: number;
  readonly maxValues: number;
  readonly preserveResolvers: boolean;
  /** The share of nullable fields that are null. */
  readonly nulls: number;
  readonly store: Store | undefined;
  readonly hasMocks: boolean;
  readonly wildcardsOf: (type: GraphQLObjectType) => readonly Layer<Dictionary>[];
  readonly #wildcards: Wildcard[];
  readonly #mocks: Map<string, readonly Layer[]>;
  readonly #lengths: Map<string, Range>;

  constructor(
    owner: string,
    schema: GraphQLSchema,
    options: FakeOptions,
    storeOf?: StoreOf,
    base?: FakeSettings,
  ) {
    checkOptions(owner, options, fakeRules);
    const { seed, mocks = {}, listLengths = {}, nulls = base?.nulls ?? 0 } = options;
    this.nulls = typeof nulls === 'number' ? nulls : Number(nulls === 'always');
    this.seed = seed === undefined && base ? base.seed : hashText(0, String(seed ?? 0));
    this.maxValues = options.maxValues ?? base?.maxValues ?? 1_000_000;
    this.preserveResolvers = options.preserveResolvers ?? base?.preserveResolvers ?? false;
    const { rows } = options;
    this.store = rows ? storeOf?.(owner, schema, rows, base?.store) : base?.store;
    this.#mocks = new Map(base ? base.#mocks : undefined);
    this.#lengths = new Map(base ? base.#lengths : undefined);

    this.#wildcards = base ? [...base.#wildcards] : [];

    // The mock of a field comes last, to outrank that of its type.
    const isField = (key: string) => Number(key.includes('.'));
    for (const key of Object.keys(mocks).sort((one, other) => isField(one) - isField(other))) {
      const { typeName, fieldName, layer } = readMock(owner, schema, key, mocks[key]);
      if (typeName === '*') this.#wildcards.unshift({ fieldName, layer });
      else this.#mocks.set(typeName, [layer, ...this.mocksOf(typeName)]);
    }
    this.wildcardsOf = memoize((type) => wildcardLayers(schema, type, this.#wildcards));
    for (const [key, length] of Object.entries(listLengths)) {
      checkListField(owner, schema, key);
      checkValue(owner, `listLengths["${key}"]`, length, lengthRule);
      this.#lengths.set(key, typeof length === 'number' ? [length, length] : length);
    }
    this.hasMocks = this.#mocks.size + this.#wildcards.length > 0;
  }

  /** The mocks of a type, with the newest first. */
  mocksOf(typeName: string): readonly Layer[] {
    return this.#mocks.get(typeName) ?? NONE;
  }

  lengthsOf({ keys }: Pick<FieldPlan, 'keys'>): Range | undefined {
    if (this.#lengths.size === 0) return undefined;
    return keys.map((key) => this.#lengths.get(key)).find(Boolean);
  }

  /** A connection's total may be set on its field, or on its type's `edges` or `nodes`. */
  totalsOf({ keys }: FieldPlan, { name }: GraphQLNamedType): Range | undefined {
    if (this.#lengths.size === 0) return undefined;
    return this.lengthsOf({ keys: [...keys, `${name}.edges`, `${name}.nodes`] });
  }
}

function checkListField(owner: string, schema: GraphQLSchema, key: string): void {
  const where = `listLengths["${key}"]`;
  const [, typeName, fieldName] = /^(\w+)\.(\w+)$/.exec(key) ?? [];
  if (!typeName || !fieldName) throw usageError(owner, `${where}: write the key as "Type.field".`);

  const type = typeNamed(owner, schema, typeName, where);
  const fields = isObjectType(type) || isInterfaceType(type) ? Object.values(type.getFields()) : [];
  const names = fields.filter((field) => isToMany(shapeOf(field.type))).map(({ name }) => name);
  if (!names.includes(fieldName)) {
    const advice = suggest(fieldName, names, 'lists');
    throw usageError(owner, `${where}: ${typeName} has no list "${fieldName}".${advice}`);
  }
}
