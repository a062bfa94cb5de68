import {
  type GraphQLNamedType,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
  isOutputType,
  specifiedScalarTypes,
} from 'graphql';
import { didYouMean, suggest } from '../messages/nearest';
import {
  checkOptions,
  checkValue,
  isCount,
  type Rule,
  rules,
  usageError,
} from '../messages/options';
import { isArray, isFunction } from '../values/kinds';
import { formatPath } from '../values/path';
import { hashText } from './generate/hash';
import { checkWhole, Mismatch } from './resolve/check-fixture';
import type { Layer } from './resolve/layers';
import { type FieldPlan, shapeOf } from './resolve/shapes';
import type { FakeOptions } from './types';

type Range = readonly [min: number, max: number];

export const fakeRules = {
  mocks: rules.object,
  seed: ['a number or a string', (value) => typeof value === 'string' || Number.isFinite(value)],
  listLengths: rules.object,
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
  readonly hasMocks: boolean;
  readonly #mocks: Map<string, readonly Layer[]>;
  readonly #lengths: Map<string, Range>;

  constructor(owner: string, schema: GraphQLSchema, options: FakeOptions, base?: FakeSettings) {
    checkOptions(owner, options, fakeRules);
    const { seed, mocks = {}, listLengths = {} } = options;
    this.seed = seed === undefined && base ? base.seed : hashText(0, String(seed ?? 0));
    this.maxValues = options.maxValues ?? base?.maxValues ?? 1_000_000;
    this.preserveResolvers = options.preserveResolvers ?? base?.preserveResolvers ?? false;
    this.#mocks = new Map(base ? base.#mocks : undefined);
    this.#lengths = new Map(base ? base.#lengths : undefined);

    for (const [name, value] of Object.entries(mocks)) {
      checkMock(owner, schema, name, value);
      const origin = { kind: 'mock', label: `mocks.${name}` } as const;
      this.#mocks.set(name, [
        { value, origin, checked: !isFunction(value) },
        ...this.mocksOf(name),
      ]);
    }
    for (const [key, length] of Object.entries(listLengths)) {
      checkListField(owner, schema, key);
      checkValue(owner, `listLengths["${key}"]`, length, lengthRule);
      this.#lengths.set(key, typeof length === 'number' ? [length, length] : length);
    }
    this.hasMocks = this.#mocks.size > 0;
  }

  /** Newest first. */
  mocksOf(typeName: string): readonly Layer[] {
    return this.#mocks.get(typeName) ?? NONE;
  }

  lengthsOf({ keys }: Pick<FieldPlan, 'keys'>): Range | undefined {
    if (this.#lengths.size === 0) return undefined;
    return keys.map((key) => this.#lengths.get(key)).find(Boolean);
  }

  /** A connection's total may be set on its field, or on its type's `edges` or `nodes`. */
  totalsOf({ keys }: FieldPlan, { name }: GraphQLNamedType): Range | undefined {
    return this.lengthsOf({ keys: [...keys, `${name}.edges`, `${name}.nodes`] });
  }
}

function typeNamed(owner: string, schema: GraphQLSchema, name: string, where: string) {
  const type = schema.getType(name) ?? specifiedScalarTypes.find((scalar) => scalar.name === name);
  if (type) return type;
  const advice = didYouMean(name, Object.keys(schema.getTypeMap()));
  throw usageError(owner, `${where}: the schema has no type "${name}".${advice}`);
}

function checkMock(owner: string, schema: GraphQLSchema, name: string, value: unknown): void {
  const type = typeNamed(owner, schema, name, `mocks.${name}`);
  if (!isOutputType(type)) {
    throw usageError(owner, `mocks.${name}: this is an input type, and only replies are mocked.`);
  }
  try {
    checkWhole(schema, shapeOf(type), value, ['mocks', name]);
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    throw usageError(owner, `${formatPath(error.path)}: ${error.message}`);
  }
}

function checkListField(owner: string, schema: GraphQLSchema, key: string): void {
  const where = `listLengths["${key}"]`;
  const [, typeName, fieldName] = /^(\w+)\.(\w+)$/.exec(key) ?? [];
  if (!typeName || !fieldName) throw usageError(owner, `${where}: write the key as "Type.field".`);

  const type = typeNamed(owner, schema, typeName, where);
  const fields = isObjectType(type) || isInterfaceType(type) ? Object.values(type.getFields()) : [];
  const lists = fields.filter((field) => {
    const shape = shapeOf(field.type);
    return shape.kind === 'list' || (shape.kind === 'object' && shape.isConnection);
  });
  const names = lists.map(({ name }) => name);
  if (!names.includes(fieldName)) {
    const advice = suggest(fieldName, names, 'lists');
    throw usageError(owner, `${where}: ${typeName} has no list "${fieldName}".${advice}`);
  }
}
