import type { GraphQLObjectType, GraphQLOutputType } from 'graphql';
import { suggest } from '../messages/nearest';
import { usageError } from '../messages/options';
import type { Row } from '../schema/store/row';
import { isArray } from '../values/kinds';
import { type Field, listOf, required } from './builder';
import { cell, idOf } from './cells';
import type { Collection } from './collection';
import { type Column, scalarOf } from './columns';
import { toPlural, toTypeName } from './names';

/** Each collection with its object type. */
export type Types = ReadonlyMap<Collection, GraphQLObjectType>;

/** A column that holds the id, or the ids, of another collection's rows. */
export interface Relation {
  from: Collection;
  column: Column;
  to: Collection;
  /** Where two want one field's name, the earlier in this order has it. */
  source: 'user_id' | 'option' | 'userId';
}

const sources = ['user_id', 'option', 'userId'] as const;
const idSuffix = /(?<=.)(_id|Id|ID)(s?)$/;

/** What the names give away, and what the `relations` option adds or corrects. */
export function findRelations(
  all: readonly Collection[],
  given: Record<string, unknown>,
): Relation[] {
  const stated = Object.entries(given).map(([key, target]) => readRelation(all, key, target));
  const guessed = all.flatMap((from) =>
    from.columns.flatMap((column): Relation | [] => {
      const [, suffix, plural] = idSuffix.exec(column.name) ?? [];
      if (!suffix || Boolean(plural) !== (column.type.kind === 'list')) return [];
      const scalars = suffix === '_id' ? ['ID'] : ['Int', 'Float', 'String'];
      if (!plural && !scalars.includes(scalarOf(column) ?? '')) return [];
      const typeName = toTypeName(column.name.replace(idSuffix, ''));
      const to = all.find((it) => it.typeName === typeName);
      if (!to || stated.some((it) => it.column === column)) return [];
      return { from, column, to, source: suffix === '_id' ? 'user_id' : 'userId' };
    }),
  );
  return [...guessed, ...stated];
}

function readRelation(all: readonly Collection[], key: string, target: unknown): Relation {
  const refuse = (problem: string) =>
    usageError('fakeSchemaFromData', `relations["${key}"]: ${problem}`);
  const collection = (name: string) => {
    const found = all.find((it) => it.key === name);
    if (found) return found;
    throw refuse(
      `there is no collection "${name}".${suggest(
        name,
        all.map((it) => it.key),
        'collections',
      )}`,
    );
  };
  const [, name, columnKey = ''] = /^(.+?)\.(.+)$/.exec(key) ?? [];
  if (!name || typeof target !== 'string')
    throw refuse(`write it as { 'posts.author_id': 'users' }.`);
  const from = collection(name);
  const column = from.columns.find((it) => it.key === columnKey || it.name === columnKey);
  if (!column) {
    const advice = suggest(
      columnKey,
      from.columns.map((it) => it.key),
      'columns',
    );
    throw refuse(`no row of ${name} has "${columnKey}".${advice}`);
  }
  return { from, column, to: collection(target), source: 'option' };
}

/** `Post.User`, `Post.Tags`, and in reverse `User.Posts`. With `strict`, non-null where that holds. */
export function relationFields(
  own: Collection,
  types: Types,
  relations: readonly Relation[],
  strict: boolean,
): Field[] {
  const typeOf = (collection: Collection) => types.get(collection) as GraphQLObjectType;
  const many = (collection: Collection): GraphQLOutputType =>
    required(listOf(required(typeOf(collection), strict)), strict);

  function forward({ column, to, source }: Relation): Field[] {
    const { key } = column;
    const isList = column.type.kind === 'list';
    const one = (row: Row) => to.table.byId(cell(row, key)) ?? null;
    const several = (row: Row) => {
      const ids = cell(row, key);
      return isArray(ids) ? ids.flatMap((id) => to.table.byId(id) ?? []) : [];
    };
    const type = isList
      ? many(to)
      : required(typeOf(to), strict && column.required && own.table.rows.every(one));
    // A named link is `Post.Author`, and `Post.User` like any other.
    const names = [...(source === 'option' ? [roleOf(column)] : []), to.typeName];
    return names.map((name) => ({
      name: isList ? toPlural(name) : name,
      type,
      resolve: isList ? several : one,
    }));
  }

  function reverse(name: string, from: Collection, links: Relation[]): Field {
    const [first, ...others] = links.map(({ column: { key } }) => {
      const read = (row: Row) => cell(row, key);
      return (row: Row) => from.table.where(`.${key}`, read, idOf(row));
    });
    const resolve = (row: Row) => [
      ...new Set([first, ...others].flatMap((rowsOf) => rowsOf?.(row) ?? [])),
    ];
    return { name, type: many(from), resolve: first && others.length === 0 ? first : resolve };
  }

  const fields = sources.flatMap((source) => {
    const between = (from: Collection, to: Collection) =>
      relations.filter((it) => it.source === source && it.from === from && it.to === to);
    const collections = [...types.keys()];
    const backward = collections.flatMap((other) => {
      const [links, name] = [between(other, own), toPlural(other.typeName)];
      const rivals = relations.filter((it) => it.from === other && it.to === own);
      const byRole = source === 'option' && rivals.length > 1 ? links : [];
      return [
        ...(links.length > 0 ? [reverse(name, other, links)] : []),
        ...byRole.map((link) => reverse(`${name}By${roleOf(link.column)}`, other, [link])),
      ];
    });
    return [...collections.flatMap((other) => between(own, other).flatMap(forward)), ...backward];
  });

  // A column keeps its name, and a row's own list of ids comes before the reverse of another's.
  const taken = new Set(own.columns.map(({ name }) => name));
  return fields.filter(({ name }) => !taken.has(name) && taken.add(name));
}

const roleOf = ({ name }: Column) => toTypeName(name.replace(idSuffix, ''));
