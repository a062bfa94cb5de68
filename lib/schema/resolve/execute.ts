import {
  execute,
  type ExecutionResult,
  type GraphQLError,
  type GraphQLFieldResolver,
  type GraphQLFormattedError,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import { andThen, attempt, type MaybeAsync } from '../../timing/maybe-async';
import { copy } from '../../values/copy';
import { toJson } from '../../values/json';
import type { Dictionary } from '../../values/kinds';
import { mix } from '../generate/hash';
import type { FakeResult } from '../types';
import { executableDocument, executableSchema, rootType } from '../validate';
import { DATA, type Layer, REAL, toError } from './layers';
import { makeObject } from './make-object';
import { resolveField } from './resolve-field';
import { FakeObject, FixtureError, type Run } from './run';
import { shapeOf, type ShapeOf } from './shapes';

/**
 * Runs a valid operation with graphql's own executor and one resolver for all fields.
 * @throws, or rejects with, the first of the test's mistakes.
 */
export function executeRun(run: Run, event = 0): MaybeAsync<FakeResult> {
  const { schema, realValues, operation } = run;
  const type = rootType(schema, operation.kind) as GraphQLObjectType;
  realValues?.beforeOperation?.();

  // Made for the first root field, as type mocks need its `info`.
  let root: MaybeAsync<FakeObject | Error | null> | undefined;
  const makeRoot = (info: GraphQLResolveInfo) => {
    const layers: Layer[] = run.data === undefined ? [] : [{ value: run.data, origin: DATA }];
    if (realValues) layers.push({ value: {}, origin: REAL });
    const place = { seed: mix(run.settings.seed, event), index: 0, steps: [] };
    const make = () =>
      makeObject({ run, args: {}, info }, shapeOf(type) as ShapeOf<'object'>, layers, place);
    return attempt<FakeObject | Error | null>(make, (thrown) => {
      if (thrown instanceof FixtureError) run.mistake ??= thrown;
      return toError(thrown);
    });
  };

  const fieldResolver: GraphQLFieldResolver<unknown, unknown, Dictionary> = (
    source,
    args,
    _,
    info,
  ) => {
    if (source instanceof FakeObject) return resolveField(run, source, args, info);
    if (source !== undefined) {
      const resolveRow = realValues?.resolverOf(info.parentType.name, info.fieldName);
      return resolveRow?.(source as Dictionary, args, run.context, info);
    }
    root ??= makeRoot(info);
    return andThen(root, (made) =>
      made instanceof FakeObject ? resolveField(run, made, args, info) : made,
    );
  };

  const result = execute({
    schema: executableSchema(schema),
    document: executableDocument(operation.document),
    operationName: operation.name,
    variableValues: run.variables,
    fieldResolver,
    typeResolver: (object: FakeObject) => object.type.name,
  });
  return andThen(result, (settled) => {
    if (run.mistake) throw run.mistake;
    return toPlain(settled);
  });
}

/** graphql's results have no prototypes, which strict assertions trip over. */
function toPlain({ data, errors }: ExecutionResult): FakeResult {
  const result: FakeResult = {};
  if (data !== undefined) result.data = copy(data);
  if (errors) result.errors = formatErrors(errors);
  return result;
}

export function formatErrors(errors: readonly GraphQLError[]): GraphQLFormattedError[] {
  return toJson(errors, 'errors') as GraphQLFormattedError[];
}
