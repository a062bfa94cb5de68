import {
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  isAbstractType,
  isInterfaceType,
  isObjectType,
  printSchema,
} from 'graphql';
import {
  documentText,
  isDocumentInput,
  type Operation,
  parseDocument,
  pickOperation,
} from '../documents/parse';
import { checkOptions, checkValue, type Rule, rules } from '../messages/options';
import { andThen, type MaybeAsync } from '../timing/maybe-async';
import { toJson } from '../values/json';
import { type Dictionary, isBytes } from '../values/kinds';
import { memoize } from '../values/memo';
import type { RealValues } from './real-values';
import { loadSchema } from './load';
import { isSchemaObject } from './load/foreign-types';
import { ownResolvers } from './load/own-resolvers';
import { FakeSettings } from './fake-settings';
import { noteKindOfTime } from './generate/formats';
import { executeRun, formatErrors } from './resolve/execute';
import { innermost, shapeOf } from './resolve/shapes';
import type {
  ExecuteOptions,
  FakeHandler,
  FakeOptions,
  FakeResult,
  FakeSchema,
  SchemaSource,
} from './types';
import { documentErrors, rootType, variableErrors } from './validate';

interface RunOptions {
  data?: unknown;
  context?: object;
  fill?: boolean;
  event?: number;
}

interface Call extends Pick<RunOptions, 'data' | 'context'> {
  variables?: unknown;
  operationName?: string | null;
}

const orNull = ([description, accepts]: Rule): Rule => [
  description,
  (it) => it === null || accepts(it),
];
const executeRules = {
  data: rules.object,
  variables: orNull(rules.object),
  operationName: orNull(['a string', (value) => typeof value === 'string']),
  context: rules.object,
} satisfies Record<keyof ExecuteOptions, Rule>;

const print = memoize((schema: GraphQLSchema) => printSchema(schema));

/** Holds no copy of the schema and no state of its own, so making one costs next to nothing. */
export class Fake implements FakeSchema {
  readonly #schema: GraphQLSchema;
  readonly #settings: FakeSettings;
  readonly #realValues: RealValues | undefined;

  constructor(schema: GraphQLSchema, settings: FakeSettings, realValues: RealValues | undefined) {
    this.#schema = schema;
    this.#settings = settings;
    this.#realValues = realValues;
  }

  execute<TData>(query: unknown, options: Call = {}): FakeResult<TData> {
    checkValue('execute', 'the query', query, ['a GraphQL document', isDocumentInput]);
    checkOptions('execute', options, executeRules);
    let operation;
    try {
      operation = pickOperation(parseDocument(documentText(query)), options.operationName);
    } catch (error) {
      if (error instanceof GraphQLError) return { errors: formatErrors([error]) };
      throw error;
    }
    const errors = documentErrors(this.#schema, operation);
    if (errors.length > 0) return { errors: formatErrors(errors) };
    // As they would travel, so that a Date gives the same reply here as in a request.
    const variables = toJson(options.variables ?? {}, 'variables', (it) =>
      isBytes(it) ? it : undefined,
    );
    return this.run(operation, variables as Dictionary, options) as FakeResult<TData>;
  }

  handler(data?: object): FakeHandler {
    if (data !== undefined) checkValue('handler', 'the data', data, rules.object);
    return ({ headers = {} }, { query, operationName, variables }) => {
      const result = this.execute<Dictionary>(query, {
        data,
        variables,
        operationName,
        context: { headers },
      });
      return andThen(result, (body) => [200, body]) as ReturnType<FakeHandler>;
    };
  }

  extend(options: FakeOptions): this {
    const settings = new FakeSettings('extend', this.#schema, options, this.#settings);
    const Kind = this.constructor as new (...args: ConstructorParameters<typeof Fake>) => this;
    return new Kind(this.#schema, settings, this.#realValues);
  }

  sdl(): string {
    return print(this.#schema);
  }

  reset(): void {
    this.#realValues?.reset?.();
  }

  protected get realValues(): RealValues | undefined {
    return this.#realValues;
  }

  /** What a server would refuse the operation for. */
  validate(operation: Operation, variables: Dictionary): GraphQLFormattedError[] {
    const errors = documentErrors(this.#schema, operation);
    return formatErrors(
      errors.length > 0 ? errors : variableErrors(this.#schema, operation, variables),
    );
  }

  /** Runs an operation whose document is valid. */
  run(operation: Operation, variables: Dictionary, options: RunOptions): MaybeAsync<FakeResult> {
    const { data, context = {}, fill = true, event } = options;
    const [schema, settings] = [this.#schema, this.#settings];
    const realValues =
      this.#realValues?.kind === 'rows' || settings.preserveResolvers
        ? this.#realValues
        : undefined;
    return executeRun(
      {
        schema,
        settings,
        realValues,
        operation,
        variables,
        data,
        context,
        fill,
        count: 0,
        nextCheck: 0,
        mistake: undefined,
      },
      event,
    );
  }

  /** Whether a fragment on `condition` applies to an object of type `typename`. */
  readonly covers = (condition: string, typename: string): boolean => {
    const [abstract, type] = [this.#schema.getType(condition), this.#schema.getType(typename)];
    if (!isAbstractType(abstract) || !isObjectType(type)) return condition === typename;
    return this.#schema.isSubType(abstract, type);
  };

  rootName(kind: Operation['kind']): string | undefined {
    return rootType(this.#schema, kind)?.name;
  }

  /** A field's named type, and how many lists wrap it. */
  shapeOf(typeName: string | undefined, fieldName: string) {
    const type = this.#schema.getType(typeName ?? '');
    const field =
      isObjectType(type) || isInterfaceType(type) ? type.getFields()[fieldName] : undefined;
    if (!field) return undefined;
    const lists = String(field.type).split('[').length - 1;
    return { typeName: innermost(shapeOf(field.type)).type.name, lists };
  }
}

export function createFake(source: SchemaSource, options: FakeOptions): Fake {
  const schema = loadSchema(source);
  noteKindOfTime(schema);
  const realValues = isSchemaObject(source) ? ownResolvers(source) : undefined;
  return new Fake(schema, new FakeSettings('fakeSchema', schema, options), realValues);
}
