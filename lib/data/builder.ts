import * as graphql from 'graphql';
import type { RealResolver } from '../schema/real-values';
import { type Dictionary, isDate, read } from '../values/kinds';
import { obtain } from '../values/memo';
import type { Column, Scalar, ValueType } from './columns';
import { DataError, toTypeName } from './names';
import type { Store } from '../schema/store/store';

export interface Field {
  name: string;
  type: graphql.GraphQLOutputType;
  args?: Inputs;
  resolve: RealResolver;
}

export type Inputs = graphql.GraphQLInputFieldConfigMap;

/** How a dialect spells values. */
export interface Spelling {
  /** Whether dates get a scalar of their own, rather than String. */
  dateScalar: boolean;
  /** Whether a list without nulls is `[T!]`, rather than `[T]`. */
  strictLists: boolean;
}

export function required<T extends graphql.GraphQLNullableType>(type: T, really = true) {
  return really ? new graphql.GraphQLNonNull(type) : type;
}

export const listOf = <T extends graphql.GraphQLType>(type: T) => new graphql.GraphQLList(type);

function parseDate(value: unknown): Date {
  const date = new Date(value as string);
  if (typeof value === 'boolean' || Number.isNaN(date.getTime())) {
    throw new graphql.GraphQLError(
      'Not a valid date. Use a string such as "2024-05-01T12:00:00Z".',
    );
  }
  return date;
}

const scalars: Record<Scalar, graphql.GraphQLScalarType> = {
  ID: graphql.GraphQLID,
  String: graphql.GraphQLString,
  Int: graphql.GraphQLInt,
  Float: graphql.GraphQLFloat,
  Boolean: graphql.GraphQLBoolean,
  Date: new graphql.GraphQLScalarType({
    name: 'Date',
    description: 'An ISO 8601 date and time.',
    parseValue: parseDate,
  }),
  JSON: new graphql.GraphQLScalarType({ name: 'JSON', description: 'Any JSON value.' }),
};

/** Makes the types of a schema over a store, and gives the store their resolvers. */
export class Builder {
  readonly #store: Store;
  readonly #spelling: Spelling;
  readonly #taken = new Set(['ID', 'String', 'Int', 'Float', 'Boolean']);
  readonly #nestedOutputs = new Map<ValueType, graphql.GraphQLObjectType>();
  readonly #nestedInputs = new Map<ValueType, graphql.GraphQLInputObjectType>();
  readonly #scalarsUsed = new Set<Scalar>();

  constructor(store: Store, spelling: Spelling) {
    this.#store = store;
    this.#spelling = spelling;
  }

  claim(name: string): string {
    if (this.#taken.has(name)) {
      throw new DataError(
        `Two types would be named "${name}". Rename the collection or the key that gives this name.`,
      );
    }
    this.#taken.add(name);
    return name;
  }

  object(name: string, fields: () => readonly Field[]): graphql.GraphQLObjectType {
    const resolvers = new Map<string, RealResolver>();
    this.#store.resolvers.set(this.claim(name), resolvers);
    const entry = ({ name: fieldName, type, args, resolve }: Field) => {
      if (resolvers.has(fieldName)) {
        throw new DataError(
          `Two fields would be named "${name}.${fieldName}". Rename a collection, or change "names".`,
        );
      }
      resolvers.set(fieldName, resolve);
      return [fieldName, { type, args }] as const;
    };
    return new graphql.GraphQLObjectType({
      name,
      fields: () => Object.fromEntries(fields().map(entry)),
    });
  }

  input(name: string, fields: Inputs): graphql.GraphQLInputObjectType {
    return new graphql.GraphQLInputObjectType({ name: this.claim(name), fields });
  }

  columnFields(owner: string, columns: readonly Column[]): Field[] {
    return columns.map((column) => ({
      name: column.name,
      type: required(
        this.#typeOf(column.type, owner + toTypeName(column.name), 'output'),
        column.required,
      ) as graphql.GraphQLOutputType,
      resolve: readerOf(column),
    }));
  }

  /** The columns as arguments or input fields. */
  inputs(
    owner: string,
    columns: readonly Column[],
    isRequired: (column: Column) => boolean,
  ): Inputs {
    return Object.fromEntries(
      columns.map((column) => [
        column.name,
        { type: required(this.inputType(owner, column), isRequired(column)) },
      ]),
    );
  }

  inputType(owner: string, { name, type }: Column) {
    return this.#typeOf(type, owner + toTypeName(name), 'input') as graphql.GraphQLInputType &
      graphql.GraphQLNullableType;
  }

  #typeOf(type: ValueType, name: string, side: 'input' | 'output'): graphql.GraphQLNullableType {
    if (type.kind === 'list') {
      const strict = this.#spelling.strictLists && type.itemsRequired;
      return listOf(required(this.#typeOf(type.item, name, side), strict));
    }
    if (type.kind === 'scalar')
      return this.#scalar(
        type.scalar === 'Date' && !this.#spelling.dateScalar ? 'String' : type.scalar,
      );

    // `Post.tags` and a collection `post_tags` both want "PostTag"; the nested type gives way.
    const free = (wanted: string): string =>
      this.#taken.has(wanted) ? free(`${wanted}_`) : wanted;
    if (side === 'output') {
      return obtain(this.#nestedOutputs, type, () =>
        this.object(free(name), () => this.columnFields(name, type.columns)),
      );
    }
    return obtain(this.#nestedInputs, type, () =>
      this.input(
        free(`${name}Input`),
        this.inputs(name, type.columns, (column) => column.required),
      ),
    );
  }

  #scalar(name: Scalar): graphql.GraphQLScalarType {
    if ((name === 'Date' || name === 'JSON') && !this.#scalarsUsed.has(name))
      this.#scalarsUsed.add(this.claim(name) as Scalar);
    return scalars[name];
  }
}

/** Dates leave as ISO strings. */
function readerOf({ key, type }: Column): RealResolver {
  const asText = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value ?? null;
    return Array.isArray(value) ? value.map(asText) : isDate(value) ? value.toISOString() : value;
  };
  if (type.kind === 'scalar' && type.scalar === 'JSON') {
    return (row: Dictionary) => JSON.parse(JSON.stringify(read(row, key) ?? null)) as unknown;
  }
  return (row: Dictionary) => asText(read(row, key));
}
