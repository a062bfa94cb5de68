import type {
  GraphQLError,
  GraphQLFormattedError,
  GraphQLObjectType,
  GraphQLResolveInfo,
} from 'graphql';
import { andThen, attempt, type MaybeAsync } from '../../timing/maybe-async';
import { toJson } from '../../values/json';
import { type Dictionary, isObject } from '../../values/kinds';
import { subgraphOf, watchKeys } from '../federation';
import { mix } from '../generate/hash';
import { isOverLimit, review } from '../run/budget';
import { DATA, type Layer, REAL, toError } from '../run/layers';
import { FakeObject, FixtureError, type Resolvers, type Run } from '../run/run';
import { shapeOf, type ShapeOf } from '../shapes/shapes';
import type { FakeResult } from '../types';
import { rootType } from '../validate';
import { coerceVariables, Execution } from './executor';
import { foreseenSize } from './foresee';
import { makeObject } from './make-object';
import { resolveField, untouchedLeaf } from './resolve-field';
import { selectionOf } from './selections';

type Resolve = Resolvers['resolve'];

/**
 * Runs a valid operation with one resolver for all fields.
 * @throws, or rejects with, the first of the test's mistakes.
 */
export function executeRun(run: Run, event = 0): MaybeAsync<FakeResult> {
  const { schema, realValues, operation } = run;
  const type = rootType(schema, operation.kind) as GraphQLObjectType;
  const given = coerceVariables(schema, operation, run.variables);
  if (given.errors) return { errors: formatErrors(given.errors) };
  const { variables } = given;
  const selection = selectionOf(schema, operation, run.variables);

  /** A mutation must not run twice, so a trial starts from the results that it has had. */
  const results = operation.kind === 'mutation' ? new Map<unknown, unknown>() : undefined;

  function willBeOverLimit(): boolean {
    if (realValues?.kind === 'resolvers') return false;
    const asRead = results ? { ...operation, kind: 'query' as const } : operation;
    const trial = { ...run, operation: asRead, isTrial: true, count: 0 };
    const tried = resolverOf(trial, type, event);
    const resolve: Resolve = (source, field, args, info) =>
      results && source === undefined
        ? results.get(info.path.key)
        : tried(source, field, args, info);
    const execution = new Execution(schema, operation, variables, { ...plain, resolve });
    return isOverLimit(run, foreseenSize(execution, type, selection));
  }

  const plain: Resolvers = {
    resolve: resolverOf(run, type, event, results),
    shortcut: untouchedLeaf.bind(undefined, run),
    spend: (cost) => (run.count += cost) <= run.nextCheck || review(run, willBeOverLimit),
  };
  const watch = subgraphOf(schema) && watchKeys(run, plain);
  const execution = new Execution(schema, operation, variables, watch?.resolvers ?? plain);
  return andThen(execution.run(type, selection), ({ data, errors }) => {
    if (run.mistake) throw run.mistake;
    watch?.note();
    return errors.length > 0 ? { data, errors: formatErrors(errors) } : { data };
  });
}

/** `results` is given the value of each root field, by its key. */
function resolverOf(
  run: Run,
  type: GraphQLObjectType,
  event: number,
  results?: Map<unknown, unknown>,
): Resolve {
  const { schema, realValues } = run;

  // Made for the first root field, as type mocks need its `info`.
  let root: MaybeAsync<FakeObject | Error | null> | undefined;
  const makeRoot = (info: GraphQLResolveInfo) => {
    const layers: Layer[] = run.data === undefined ? [] : [{ value: run.data, origin: DATA }];
    if (realValues) layers.push({ value: {}, origin: REAL });
    const subgraph = subgraphOf(schema);
    const asked = subgraph && { _service: { sdl: subgraph.sdl } };
    const place = { seed: mix(run.settings.seed, event), index: 0, steps: [], asked };
    const make = () =>
      makeObject({ run, args: {}, info }, shapeOf(type) as ShapeOf<'object'>, layers, place);
    return attempt<FakeObject | Error | null>(make, (thrown) => {
      if (thrown instanceof FixtureError) run.mistake ??= thrown;
      return toError(thrown);
    });
  };

  return (source, field, args, info) => {
    if (source instanceof FakeObject)
      return resolveField({ run, parent: source, field, args, info });
    if (source !== undefined) {
      const resolveRow = realValues?.resolverOf(info.parentType.name, info.fieldName);
      return resolveRow?.(source as Dictionary, args, run.context, info);
    }
    root ??= makeRoot(info);
    return andThen(root, (made) => {
      if (!(made instanceof FakeObject)) return made;
      const value = resolveField({ run, parent: made, field, args, info });
      // A long list is made as it is read, and can be read only once.
      if (results && !(isObject(value) && Symbol.iterator in value))
        results.set(info.path.key, value);
      return value;
    });
  };
}

export function formatErrors(errors: readonly GraphQLError[]): GraphQLFormattedError[] {
  return toJson(errors, 'errors') as GraphQLFormattedError[];
}
