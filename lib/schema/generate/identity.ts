import {
  type GraphQLLeafType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  isEnumType,
} from 'graphql';
import { canonical } from '../../values/json';
import { type Dictionary, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { refusesUsualIds, withinFormat } from './formats';
import { hashText, uuid } from './hash';
import { generatorFor } from './leaves';
import { type Generator, instantIn } from './values';

/** A field whose arguments speak of its result. A `part` is an object inside a mutation's payload. */
export interface Call {
  kind: 'lookup' | 'mutation' | 'part';
  name: string;
  args: Dictionary;
}

/** Where a value stands. The items of a list share its seed and count up. */
export interface Place {
  seed: number;
  index: number;
  /** The list indexes between the field and the value, for messages. */
  steps: readonly number[];
  /** The id that the field's arguments ask for. */
  id?: unknown;
  /** The object here is an edge of a connection. */
  isEdge?: boolean;
  /** What the request says of the value here. */
  asked?: unknown;
  call?: Call;
  /** The most items that the field's arguments ask for. */
  limit?: number;
}

const pagingArguments = new Set(['first', 'last', 'after', 'before']);

/** The texts that a seed takes from arguments. The executor gives a field the same ones each time. */
const spelling = (paged: boolean) =>
  memoize((args: Dictionary) =>
    Object.keys(args)
      .filter((key) => (args[key] ?? null) !== null && !(paged && pagingArguments.has(key)))
      .sort()
      .flatMap((key) => [key, canonical(args[key])]),
  );
const [spellAll, spellUnpaged] = [spelling(false), spelling(true)];

/** Aliases play no part, nor, for a connection, which page is asked for. */
export function fieldSeed(parent: number, name: string, args?: Dictionary, paged = false): number {
  const seed = hashText(parent, name);
  return args ? (paged ? spellUnpaged : spellAll)(args).reduce(hashText, seed) : seed;
}

const lastTypeSeed = memoize<GraphQLObjectType, { base?: number; seed: number }>(() => ({
  seed: 0,
}));

/** The same wherever the object appears, which keeps a normalised cache consistent. */
export function entitySeed(base: number, type: GraphQLObjectType, id: unknown): number {
  const last = lastTypeSeed(type);
  if (last.base !== base) Object.assign(last, { base, seed: hashText(base, type.name) });
  return hashText(last.seed, typeof id === 'string' ? id : canonical(id));
}

const prefixOf = ({ name }: GraphQLNamedType) => `${name.charAt(0).toLowerCase()}${name.slice(1)}_`;

function usualIds(type: GraphQLObjectType, scalar: GraphQLLeafType): Generator {
  const { name } = scalar;
  if (/^(Int|Float|Long)$/.test(name)) return (number) => number;
  if (/^big_?int/i.test(name)) return String;
  if (/[gu]uid/i.test(name)) return uuid;
  if (isEnumType(scalar) || refusesUsualIds(scalar)) return generatorFor(scalar, type.name, 'id');
  const prefix = prefixOf(type);
  return withinFormat(scalar, (number) => `${prefix}${number}`, instantIn(2024));
}

/** Makes a type's ids from numbers: `user_41730962`. The prefix makes them unique, as Relay requires. */
export const idsOf = memoize((type: GraphQLObjectType) =>
  memoize((scalar: GraphQLLeafType) => usualIds(type, scalar)),
);

export function generateId(
  type: GraphQLObjectType,
  scalar: GraphQLLeafType,
  { seed, index }: Pick<Place, 'seed' | 'index'>,
): unknown {
  const number = 10_000_000 + (seed % 89_000_000) + index;
  return idsOf(type)(scalar)(number, number);
}

/** Lets `node(id:)` return the type that the id was generated for. */
export function isIdOf(type: GraphQLObjectType, id: unknown): boolean {
  return typeof id === 'string' && id.replace(/\d+$/, '') === prefixOf(type);
}

/** The id that `id`, `bookId` or `input.id` asks a field of type Book for. */
export function requestedId(args: Dictionary, type: GraphQLNamedType): unknown {
  const ownName = `${prefixOf(type).slice(0, -1)}Id`;
  const input = isObject(args.input) ? args.input : {};
  return args.id ?? args[ownName] ?? input.id ?? input[ownName] ?? undefined;
}
