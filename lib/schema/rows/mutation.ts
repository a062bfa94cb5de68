// Defines what a rule is told of a mutation, and what it may answer.
import type { GraphQLObjectType } from 'graphql';
import { type Dictionary, isObject } from '../../values/kinds';
import { toWords } from '../../values/words';
import type { Input } from '../conventions/input';
import { isIdKey, isIdKeyOf, phraseOf, readMutationName } from '../conventions/names';
import { subjectsOf } from '../conventions/payload';
import { successTypes } from '../conventions/success';
import type { Call } from '../generate/identity';
import { innermost, planOf, possibleTypes, type Shape } from '../shapes/shapes';
import { type Db, keyOf, rowTypes, typesWithRows } from './model/model';
import { relationByKey } from './model/related';

export type Mutation = ReturnType<typeof mutationOf>;
export type Entry = ReturnType<typeof entryOf>;

/** What the rules have made of an entry. */
export interface Reading {
  /** It only connects or disconnects rows, and so neither makes nor destroys one. */
  onlyConnects?: true;
  /** It updates the rows that it finds, and otherwise creates one. */
  isUpsert?: true;
  /** The condition that picks the rows. */
  where?: Dictionary;
  /** Or else the keys of the input that do. */
  keys?: string[];
  /** What the picked rows must also be like. */
  guard?: Dictionary;
  /** It may mean several rows, or none. */
  isMany?: true;
  /** An empty condition means every row. */
  isAll?: true;
  /** The values for each case, in place of the input's. */
  create?: Dictionary;
  update?: Dictionary;
  /** The only keys that an update may store. */
  columns?: readonly unknown[];
}

export function mutationOf(db: Db, shape: Shape, { name, args }: Call) {
  const types = rowTypes(db);
  const inner = innermost(shape);
  const results = inner.kind === 'object' ? successTypes(possibleTypes(db.schema, inner.type)) : [];
  const subjects = results.flatMap((it) => (types.includes(it) ? [] : subjectsOf(it, name)));
  /** The types with rows that it returns, directly or in a payload. */
  const returned = [...results, ...subjects.map(({ type }) => type)].flatMap((it) =>
    typesWithRows(db, it),
  );
  const saysMany = /\b(many|bulk|batch)\b/.test(toWords(name));
  // `update_post`, `deletePosts` and `updatePostCollection` take all the rows that `where` finds.
  const isPlural = saysMany || /^(update|delete)_(?!.*_by_)|s$|.Collection$/.test(name);
  const words = readMutationName(name);
  return { db, name, args, types, results, returned, saysMany, isPlural, ...words };
}

/** The input of a mutation of `type`, or one entry of its list of inputs. */
export function entryOf(mutation: Mutation, type: GraphQLObjectType, input: Input) {
  const { db, nouns } = mutation;
  const { values, where = isObject(values.where) ? values.where : undefined } = input;
  const given = Object.keys(values).filter((key) => values[key] !== null);
  const isField = (key: string) => Boolean(planOf(type).field(key) ?? relationByKey(db, type, key));
  const isId = (key: string) => /^_?ids?$/.test(key) || key === keyOf(type);
  // A ProjectCard's id may be `cardId`.
  const names = [...nouns, phraseOf(type.name).replace(/.* /, '')];
  const isOwnId = (key: string) =>
    isIdKeyOf(type, key) || (names.some((it) => isIdKey(key, it)) && !relationByKey(db, type, key));
  const [id, ownId, fields] = [given.find(isId), given.find(isOwnId), given.filter(isField)];
  return { ...mutation, ...input, type, where, given, fields, id, ownId, isField, isId };
}
