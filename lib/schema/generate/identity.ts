import type { GraphQLNamedType, GraphQLObjectType } from 'graphql';
import { canonical } from '../../values/json';
import { type Dictionary, isObject } from '../../values/kinds';
import { hashText, uuid } from './hash';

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
}

const pagingArguments = new Set(['first', 'last', 'after', 'before']);

/** Aliases play no part, nor, for a connection, which page is asked for. */
export function fieldSeed(parent: number, name: string, args?: Dictionary, paged = false): number {
  let seed = hashText(parent, name);
  if (!args) return seed;
  for (const key of Object.keys(args).sort()) {
    if (args[key] === null || args[key] === undefined || (paged && pagingArguments.has(key)))
      continue;
    seed = hashText(hashText(seed, key), canonical(args[key]));
  }
  return seed;
}

/** The same wherever the object appears, which keeps a normalised cache consistent. */
export function entitySeed(base: number, type: GraphQLObjectType, id: unknown): number {
  return hashText(hashText(base, type.name), typeof id === 'string' ? id : canonical(id));
}

const prefixOf = ({ name }: GraphQLNamedType) => `${name.charAt(0).toLowerCase()}${name.slice(1)}_`;

/** An id such as `user_41730962`. The prefix makes it unique across types, as Relay requires. */
export function generateId(
  type: GraphQLObjectType,
  scalar: string,
  { seed, index }: Place,
): unknown {
  const number = 10_000_000 + (seed % 89_000_000) + index;
  if (/^(Int|Float|Long)$/.test(scalar)) return number;
  if (/^big_?int/i.test(scalar)) return String(number);
  return /[gu]uid/i.test(scalar) ? uuid(number) : `${prefixOf(type)}${number}`;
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
