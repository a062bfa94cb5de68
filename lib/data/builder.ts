import * as graphql from 'graphql';
import type { RealResolver } from '../schema/real-values';
import { type Dictionary, isDate, read } from '../values/kinds';
import { obtain } from '../values/memo';
import { cell } from './cells';
import type { Column, Scalar, ValueType } from './columns';
import { DataError, toTypeName } from './names';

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

const builtIn: Partial<Record<Scalar, graphql.GraphQLScalarType>> = {
  ID: graphql.GraphQLID,
  String: graphql.GraphQLString,
  Int: graphql.GraphQLInt,
  Float: graphql.GraphQLFloat,
  Boolean: graphql.GraphQLBoolean,
};
const dateScalar = { description: 'An ISO 8601 date and time.', parseValue: parseDate };
const jsonScalar = { description: 'Any JSON value.' };

/** Makes the types of a schema over rows, and keeps their resolvers. */
export class Builder {
  readonly resolvers = new Map<string, Map<string, RealResolver>>();
  readonly #spelling: Spelling;
  readonly #taken = new Set(Object.keys(builtIn));
  readonly #nestedOutputs = new Map<ValueType, graphql.GraphQLObjectType>();
  readonly #nestedInputs = new Map<ValueType, graphql.GraphQLInputObjectType>();
  readonly #scalars = new Map<Scalar, graphql.GraphQLScalarType>();

  constructor(spelling: Spelling) {
    this.#spelling = spelling;
  }

  /** Of two types that want one name, as a collection `queries` and the root do, the later gives way. */
  claim(name: string): string {
    if (this.#taken.has(name)) return this.claim(`${name}_`);
    this.#taken.add(name);
    return name;
  }

  object(wanted: string, fields: () => readonly Field[]): graphql.GraphQLObjectType {
    const resolvers = new Map<string, RealResolver>();
    const name = this.claim(wanted);
    this.resolvers.set(name, resolvers);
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

    if (side === 'output') {
      return obtain(this.#nestedOutputs, type, () =>
        this.object(name, () => this.columnFields(name, type.columns)),
      );
    }
    return obtain(this.#nestedInputs, type, () =>
      this.input(
        `${name}Input`,
        this.inputs(name, type.columns, (column) => column.required),
      ),
    );
  }

  #scalar(name: Scalar): graphql.GraphQLScalarType {
    const make = () =>
      new graphql.GraphQLScalarType({
        name: this.claim(name),
        ...(name === 'Date' ? dateScalar : jsonScalar),
      });
    return builtIn[name] ?? obtain(this.#scalars, name, make);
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
  let inner = type;
  while (inner.kind === 'list') inner = inner.item;
  const valueIn = inner.kind === 'nested' ? read : cell;
  return (row: Dictionary) => asText(valueIn(row, key));
}
