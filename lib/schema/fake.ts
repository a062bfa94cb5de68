import {
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  isAbstractType,
  isCompositeType,
  isInterfaceType,
  isObjectType,
  printSchema,
} from 'graphql';
import {
  documentText,
  isDocumentInput,
  type Operation,
  parseDocument,
  type ParsedDocument,
  pickOperation,
} from '../documents/parse';
import { checkOptions, checkValue, type Rule, rules, usageError } from '../messages/options';
import type { Warn } from '../messages/print-warning';
import { andThen, type MaybeAsync } from '../timing/maybe-async';
import { toJson } from '../values/json';
import { type Dictionary, isBytes } from '../values/kinds';
import { memoize } from '../values/memo';
import { asWritten, forgetEntities } from './federation';
import { FRAGMENT_FIELD, pickFragment, queryFor, unwrapped } from './fragment';
import { noteKindOfTime } from './generate/formats';
import { handlerWarnings } from './handler-warnings';
import { loadSchema } from './load';
import { isSchemaObject } from './load/foreign-types';
import { ownResolvers } from './load/own-resolvers';
import { findMisfits, type Misfit } from './misfits';
import type { LiveRows } from './overrides';
import type { RealValues } from './real-values';
import { executeRun, formatErrors } from './resolve/execute';
import type { RowSupport } from './rows';
import { firstCheck } from './run/budget';
import { FakeSettings } from './run/fake-settings';
import type { Run } from './run/run';
import { innermost, possibleTypes, shapeOf } from './shapes/shapes';
import type { Store } from './store/store';
import type {
  DataFake,
  ExecuteOptions,
  FakeHandler,
  FakeOptions,
  FakeResult,
  FakeSchema,
  SchemaSource,
} from './types';
import { documentErrors, errorsIn, rootType, variableErrors } from './validate';

interface RunOptions {
  data?: unknown;
  context?: object;
  fill?: boolean;
  event?: number;
  root?: Run['fragmentRoot'];
  warn?: Warn;
}

interface Call extends Pick<RunOptions, 'data' | 'context'> {
  variables?: unknown;
  operationName?: string | null;
}

type Meant =
  { errors: readonly GraphQLError[] } | ({ operation: Operation } & Pick<RunOptions, 'root'>);

export interface FieldShape {
  /** As SDL writes it: `[ID!]!`. */
  type: string;
  /** The named type, and how many lists wrap it. */
  typeName: string;
  lists: number;
  required: boolean;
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

const print = memoize((schema: GraphQLSchema) => printSchema(asWritten(schema)));

/** Holds no copy of the schema, so without rows making one costs next to nothing. */
export class Fake implements FakeSchema {
  readonly #schema: GraphQLSchema;
  readonly #settings: FakeSettings;
  readonly #realValues: RealValues | undefined;
  /** Any fake that may be given `rows`, at once or by `extend`, needs this. */
  readonly #rowSupport: RowSupport | undefined;

  constructor(
    schema: GraphQLSchema,
    settings: FakeSettings,
    realValues?: RealValues,
    rowSupport?: RowSupport,
  ) {
    this.#schema = schema;
    this.#settings = settings;
    this.#realValues = realValues;
    this.#rowSupport = rowSupport;
  }

  execute<TData>(query: unknown, options: Call = {}): FakeResult<TData> {
    return this.#execute(query, options) as FakeResult<TData>;
  }

  #execute(query: unknown, options: Call, warn?: Warn): MaybeAsync<FakeResult> {
    checkValue('execute', 'the query', query, ['a GraphQL document', isDocumentInput]);
    checkOptions('execute', options, executeRules);
    let meant;
    try {
      meant = this.#meant(parseDocument(documentText(query)), options.operationName);
    } catch (error) {
      if (error instanceof GraphQLError) return { errors: formatErrors([error]) };
      throw error;
    }
    if ('errors' in meant) return { errors: formatErrors(meant.errors) };
    const { operation, root } = meant;
    // As they would travel, so that a Date gives the same reply here as in a request.
    const variables = toJson(options.variables ?? {}, 'variables', (it) =>
      isBytes(it) ? it : undefined,
    ) as Dictionary;
    if (!root) return this.run(operation, variables, { ...options, warn });
    const data = { [FRAGMENT_FIELD]: options.data };
    return andThen(this.run(operation, variables, { ...options, data, root, warn }), unwrapped);
  }

  /** The operation to run for the document, or why there is none. */
  #meant(document: ParsedDocument, name: Call['operationName']): Meant {
    const fragment = pickFragment(document, name);
    if (fragment) {
      const errors = errorsIn(this.#schema, document);
      return errors.length > 0 ? { errors } : queryFor(this.#schema)(document)(fragment);
    }
    const operation = pickOperation(document, name);
    const errors = documentErrors(this.#schema, operation);
    return errors.length > 0 ? { errors } : { operation };
  }

  handler(data?: object): FakeHandler {
    if (data !== undefined) checkValue('handler', 'the data', data, rules.object);
    return (request, { query, operationName, variables }) => {
      const { headers = {} } = request;
      const call = { data, variables, operationName, context: { headers } };
      const result = this.#execute(query, call, handlerWarnings.get(request));
      return andThen(result, (body) => [200, body]) as ReturnType<FakeHandler>;
    };
  }

  extend(options: FakeOptions): this & DataFake<LiveRows> {
    if (this.isInferred && (options as FakeOptions | undefined)?.rows)
      throw usageError(
        'extend',
        '"rows" is for fakeSchema. Change this fake\'s rows through its "db".',
      );
    const [schema, support] = [this.#schema, this.#rowSupport];
    const settings = new FakeSettings('extend', schema, options, support?.storeOf, this.#settings);
    return new Fake(schema, settings, this.#realValues, support) as this & DataFake<LiveRows>;
  }

  sdl(): string {
    return print(this.#schema);
  }

  reset(): void {
    this.#store?.reset();
    forgetEntities(this.#settings);
  }

  get db(): Dictionary | undefined {
    return this.#store?.handOut();
  }

  /** What `--save` writes. */
  toFile(): Dictionary | undefined {
    return this.#realValues?.toFile?.() ?? this.#store?.toFile();
  }

  /** Whether the schema was inferred from rows. */
  get isInferred(): boolean {
    return this.#realValues?.kind === 'rows';
  }

  get hasRowsOrMocks(): boolean {
    return this.#settings.hasMocks || !!(this.#store ?? this.#realValues);
  }

  get #store(): Store | undefined {
    return this.#settings.store ?? this.#realValues?.store;
  }

  /** What a server would refuse the operation for. Without variables, only its document is judged. */
  validate(operation: Operation, variables?: Dictionary): GraphQLFormattedError[] {
    const errors = documentErrors(this.#schema, operation);
    return formatErrors(
      errors.length > 0 || !variables ? errors : variableErrors(this.#schema, operation, variables),
    );
  }

  /** Runs an operation whose document is valid. */
  run(operation: Operation, variables: Dictionary, options: RunOptions): MaybeAsync<FakeResult> {
    const { data, context = {}, fill = true, event, warn } = options;
    const [schema, settings] = [this.#schema, this.#settings];
    const realValues = this.isInferred || settings.preserveResolvers ? this.#realValues : undefined;
    const { seed, nulls } = settings;
    const store = this.#store;
    store?.beforeOperation();
    let handed: Dictionary | undefined;
    const run: Run = {
      schema,
      settings,
      realValues,
      rows:
        settings.store && this.#rowSupport?.rowsOf({ schema, store: settings.store, seed, nulls }),
      // Each call has the indexes checked again, which only a mutation's resolvers are worth.
      handOut:
        store &&
        (() => (operation.kind === 'mutation' ? store.handOut() : (handed ??= store.handOut()))),
      operation,
      fragmentRoot: options.root,
      variables,
      data,
      context,
      fill,
      warn,
      isTrial: false,
      onlyScalars: new Map(),
      count: 0,
      nextCheck: firstCheck(settings.maxValues),
      mistake: undefined,
    };
    return executeRun(run, event);
  }

  /** Whether a fragment on `condition` applies to an object of type `typename`. */
  readonly covers = (condition: string, typename: string): boolean => {
    const [abstract, type] = [this.#schema.getType(condition), this.#schema.getType(typename)];
    if (!isAbstractType(abstract) || !isObjectType(type)) return condition === typename;
    return this.#schema.isSubType(abstract, type);
  };

  /** Whether it applies to every object that can stand where the schema has the type `declared`. */
  coversAll(condition: string, declared: string | undefined): boolean {
    const type = this.#schema.getType(declared ?? '');
    const types = isCompositeType(type) ? possibleTypes(this.#schema, type) : [];
    return types.length > 0 && types.every(({ name }) => this.covers(condition, name));
  }

  /** @internal */
  get schema(): GraphQLSchema {
    return this.#schema;
  }

  hasType(name: string): boolean {
    return isObjectType(this.#schema.getType(name));
  }

  hasDirective(name: string): boolean {
    return !!this.#schema.getDirective(name);
  }

  /** Where data that is sent as it stands breaks the schema. */
  misfits(
    operation: Operation,
    variables: Dictionary,
    data: Dictionary,
    isExcused: (value: unknown) => boolean,
  ): Misfit[] {
    return findMisfits(this.#schema, operation, variables, data, isExcused);
  }

  rootName(kind: Operation['kind']): string | undefined {
    return rootType(this.#schema, kind)?.name;
  }

  shapeOf(typeName: string | undefined, fieldName: string): FieldShape | undefined {
    const type = this.#schema.getType(typeName ?? '');
    const field =
      isObjectType(type) || isInterfaceType(type) ? type.getFields()[fieldName] : undefined;
    if (!field) return undefined;
    const [written, shape] = [String(field.type), shapeOf(field.type)];
    const lists = written.split('[').length - 1;
    return { type: written, typeName: innermost(shape).type.name, lists, required: shape.required };
  }
}

export function fakeOf(
  schema: GraphQLSchema,
  options: FakeOptions,
  rowSupport?: RowSupport,
  realValues?: RealValues,
): Fake {
  noteKindOfTime(schema);
  const settings = new FakeSettings('fakeSchema', schema, options, rowSupport?.storeOf);
  return new Fake(schema, settings, realValues, rowSupport);
}

export function createFake(
  source: SchemaSource,
  options: FakeOptions,
  rowSupport?: RowSupport,
): Fake {
  const schema = loadSchema(source);
  const resolvers = isSchemaObject(source) ? ownResolvers(source) : undefined;
  return fakeOf(schema, options, rowSupport, resolvers);
}
