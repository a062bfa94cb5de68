// The Execution section of the GraphQL specification, over selections that are collected once.
// graphql's own executor collects fields and coerces arguments anew in each run, which alone takes
// as long as a whole run may. spec/schema/executor holds the two to the same results.
import {
  getArgumentValues,
  getVariableValues,
  type GraphQLError,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  locatedError,
  responsePathAsArray,
} from 'graphql';
import type { Operation, ParsedDocument } from '../../documents/parse';
import { andThen, attempt, isPromise, type MaybeAsync } from '../../timing/maybe-async';
import { copy } from '../../values/copy';
import { type Dictionary, write } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { apiOf } from '../federation/supergraph';
import { ERROR_COST, PROMISE_COST, weightOf } from '../run/budget';
import type { Resolvers } from '../run/run';
import type { Shape, ShapeOf } from '../shapes/shapes';
import type { Selected, Selection } from './selections';

export type Path = GraphQLResolveInfo['path'];
type Variables = GraphQLResolveInfo['variableValues'];

interface Outcome {
  data: Dictionary | null;
  errors: readonly GraphQLError[];
}

const fragmentsOf = memoize(({ fragments }: ParsedDocument) => Object.fromEntries(fragments));
const ignore = () => undefined;
const getAsyncHelpers = () => ({
  promiseAll: (values: unknown[]) => Promise.all(values),
  track: ignore,
});

/** The request's variables as resolvers get them, or what is wrong with them. */
export function coerceVariables(schema: GraphQLSchema, { node }: Operation, sent: Dictionary) {
  const definitions = node.variableDefinitions ?? [];
  const coerce = (by: GraphQLSchema) => getVariableValues(by, definitions, sent, { maxErrors: 50 });
  const api = apiOf(schema);
  let given = coerce(api);
  // An input field that clients cannot see still has its default.
  if (api !== schema && !given.errors) given = coerce(schema);
  if (given.errors) return { errors: given.errors };
  // graphql 17 gives them another name and form, which its getArgumentValues takes.
  return { variables: (given as { variableValues?: Variables }).variableValues ?? given.coerced };
}

export const typeOf = (value: unknown, shape: ShapeOf<'object'>) =>
  ((shape.isConcrete ? shape : value) as { type: GraphQLObjectType }).type;

/** A resolver's value that is as it travels, with all that is selected below it. */
export class Finished {
  constructor(readonly value: unknown) {}
}

export class Execution {
  readonly #errors: GraphQLError[] = [];
  /** Where an error has put null. What fails below such a place later is not reported. */
  #nulled: Set<Path | undefined> | undefined;
  #arguments: Map<Selected, Dictionary> | undefined;
  readonly #fragments: GraphQLResolveInfo['fragments'];

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly operation: Operation,
    private readonly variables: Variables,
    private readonly resolvers: Resolvers<Selected>,
  ) {
    this.#fragments = fragmentsOf(operation.document);
  }

  /** Runs a valid operation. Stays synchronous unless a resolver gives a promise. */
  run(root: GraphQLObjectType, selection: Selection): MaybeAsync<Outcome> {
    const { fields, cost } = selection.on(root);
    this.resolvers.spend(cost);
    const data = attempt(
      () =>
        this.operation.kind === 'mutation'
          ? this.#serially(root, fields, {})
          : this.#object(root, undefined, fields, undefined),
      (error) => this.#report(error as GraphQLError, undefined),
    );
    return andThen(data, (settled) => ({ data: settled, errors: this.#errors }));
  }

  /** A field's value, before it is completed. */
  resolve(parentType: GraphQLObjectType, source: unknown, field: Selected, path: Path): unknown {
    const { definition, nodes } = field;
    const info = {
      fieldName: definition.name,
      fieldNodes: nodes,
      returnType: definition.type,
      parentType,
      path,
      schema: field.plan ? this.schema : apiOf(this.schema),
      fragments: this.#fragments,
      rootValue: undefined,
      operation: this.operation.node,
      variableValues: this.variables,
      // What graphql 17 adds.
      getAbortSignal: ignore,
      getAsyncHelpers,
    };
    const args = this.argumentsOf(field);
    return field.plan
      ? this.resolvers.resolve(source, field.plan, args, info, field)
      : definition.resolve?.(source, args, undefined, info);
  }

  argumentsOf(field: Selected): Dictionary {
    let args = field.fixedArguments ?? this.#arguments?.get(field);
    if (!args) {
      args = getArgumentValues(field.definition, field.nodes[0], this.variables);
      (this.#arguments ??= new Map()).set(field, args);
    }
    return args;
  }

  #serially(root: GraphQLObjectType, fields: readonly Selected[], result: Dictionary) {
    let done: MaybeAsync<unknown>;
    for (const field of fields) {
      const next = () => this.#object(root, undefined, [field], undefined, result);
      done = andThen(done, next);
    }
    return andThen(done, () => result);
  }

  #object(
    type: GraphQLObjectType,
    source: unknown,
    fields: readonly Selected[],
    prev: Path | undefined,
    result: Dictionary = {},
  ): MaybeAsync<Dictionary> {
    let waiting: PromiseLike<void>[] | undefined;
    try {
      for (let index = 0; index < fields.length; index++) {
        const field = fields[index] as Selected;
        const ready = field.plan?.isPlainLeaf
          ? this.resolvers.shortcut(source, field.plan)
          : undefined;
        if (ready !== undefined && field.key !== '__proto__') {
          result[field.key] = ready;
          continue;
        }
        const value = this.#field(type, source, field, {
          prev,
          key: field.key,
          typename: type.name,
        });
        write(result, field.key, value);
        if (isPromise(value)) (waiting ??= []).push(fillIn(result, field.key, value));
      }
    } catch (error) {
      if (!waiting) throw error;
      return failAfter(waiting, error);
    }
    return waiting ? onceFilled(waiting, result) : result;
  }

  #field(parentType: GraphQLObjectType, source: unknown, field: Selected, path: Path): unknown {
    let value;
    try {
      value = this.resolve(parentType, source, field, path);
    } catch (error) {
      return this.#fail(error, field, field.shape, path);
    }
    return value instanceof Finished ? value.value : this.#place(value, field, field.shape, path);
  }

  /** Completes a field or an item. An error there makes it null, or else its parent. */
  #place(value: unknown, field: Selected, shape: Shape, path: Path) {
    try {
      const completed = isPromise(value)
        ? this.#completeLater(value, field, shape, path)
        : this.#complete(value, field, shape, path);
      return isPromise(completed) ? this.#guard(completed, field, shape, path) : completed;
    } catch (error) {
      return this.#fail(error, field, shape, path);
    }
  }

  // Methods of their own, so that the synchronous path makes no closures.
  #completeLater(value: PromiseLike<unknown>, ...at: [Selected, Shape, Path]) {
    this.resolvers.spend(PROMISE_COST);
    return value.then((settled) => this.#complete(settled, ...at));
  }

  #guard(completed: PromiseLike<unknown>, ...at: [Selected, Shape, Path]) {
    return completed.then(undefined, (error: unknown) => this.#fail(error, ...at));
  }

  #complete(value: unknown, field: Selected, shape: Shape, path: Path): unknown {
    if (value instanceof Error) throw value;
    if (value === null || value === undefined) {
      if (!shape.required) return null;
      throw new Error(`Cannot return null for non-nullable field ${field.coordinate}.`);
    }
    // Once the budget is spent, the run has failed and nothing more is made.
    if (shape.kind === 'leaf') {
      const leaf = shape.type.serialize(value);
      return this.resolvers.spend(weightOf(leaf)) ? copy(leaf) : null;
    }
    if (shape.kind === 'object') {
      const type = typeOf(value, shape);
      const { fields, cost } = field.below.on(type);
      return this.resolvers.spend(cost) ? this.#object(type, value, fields, path) : null;
    }
    if (typeof value !== 'object' || !(Symbol.iterator in value))
      throw new Error(`Expected Iterable, but did not find one for field "${field.coordinate}".`);

    const items: unknown[] = [];
    let waits = false;
    try {
      for (const item of value as Iterable<unknown>) {
        if (!this.resolvers.spend(1)) break;
        const at = { prev: path, key: items.length, typename: undefined };
        const completed = this.#place(item, field, shape.item, at);
        waits ||= isPromise(completed);
        items.push(completed);
      }
    } catch (error) {
      if (waits) Promise.all(items).catch(ignore);
      throw error;
    }
    return waits ? Promise.all(items) : items;
  }

  #fail(thrown: unknown, { nodes }: Selected, { required }: Shape, path: Path): null {
    const error = locatedError(thrown, nodes, responsePathAsArray(path));
    if (required) throw error;
    return this.#report(error, path);
  }

  #report(error: GraphQLError, path: Path | undefined): null {
    const nulled = (this.#nulled ??= new Set());
    let above = path;
    while (above && !nulled.has(above)) above = above.prev;
    if (!nulled.has(above)) this.#errors.push(error);
    nulled.add(path);
    this.resolvers.spend(ERROR_COST * (error.nodes?.length ?? 1));
    return null;
  }
}

const fillIn = (result: Dictionary, key: string, value: PromiseLike<unknown>) =>
  value.then((settled) => write(result, key, settled));

const onceFilled = (waiting: PromiseLike<void>[], result: Dictionary) =>
  Promise.all(waiting).then(() => result);

const failAfter = (waiting: PromiseLike<void>[], error: unknown) =>
  Promise.all(waiting).finally(() => {
    throw error;
  }) as Promise<never>;
