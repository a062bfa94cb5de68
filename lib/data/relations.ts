import type { GraphQLObjectType, GraphQLOutputType } from 'graphql';
import { isArray } from '../values/kinds';
import { type Field, listOf, required } from './builder';
import type { Collection } from './collection';
import { type Column, scalarOf } from './columns';
import { toPlural, toTypeName } from './names';
import type { Row } from './read-rows';

/** Each collection with its object type. */
export type Types = ReadonlyMap<Collection, GraphQLObjectType>;

/** The type that `user_id` or `tag_ids` would point at. */
function targetOf(column: Column): string | undefined {
  const isOne = scalarOf(column) === 'ID' && column.name.endsWith('_id');
  const isMany = column.type.kind === 'list' && column.name.endsWith('_ids');
  return isOne || isMany ? toTypeName(column.name.replace(/_ids?$/, '')) : undefined;
}

/** `Post.User`, `Post.Tags`, and in reverse `User.Posts`. With `strict`, non-null where that holds. */
export function relationFields(own: Collection, types: Types, strict: boolean): Field[] {
  const many = (type: GraphQLObjectType): GraphQLOutputType =>
    required(listOf(required(type, strict)), strict);
  const forward: Field[] = [];
  const reverse: Field[] = [];

  for (const [other, type] of types) {
    const { table } = other;
    for (const column of own.columns.filter((it) => targetOf(it) === other.typeName)) {
      const { key } = column;
      if (column.type.kind === 'list') {
        const resolve = (row: Row) =>
          isArray(row[key]) ? row[key].flatMap((id) => table.byId(id) ?? []) : [];
        forward.push({ name: toPlural(other.typeName), type: many(type), resolve });
      } else {
        const always =
          strict && column.required && own.table.rows.every((row) => table.byId(row[key]));
        const resolve = (row: Row) => table.byId(row[key]) ?? null;
        forward.push({ name: other.typeName, type: required(type, always), resolve });
      }
    }

    const keys = other.columns.filter((it) => targetOf(it) === own.typeName).map(({ key }) => key);
    const [first, second] = keys;
    if (first === undefined) continue;
    const resolve = (row: Row) =>
      second === undefined
        ? table.where(first, row.id)
        : [...new Set(keys.flatMap((key) => table.where(key, row.id)))];
    reverse.push({ name: toPlural(other.typeName), type: many(type), resolve });
  }

  // A column keeps its name, and a row's own list of ids comes before the reverse of another's.
  const taken = new Set(own.columns.map(({ name }) => name));
  return [...forward, ...reverse].filter(({ name }) => !taken.has(name) && taken.add(name));
}
