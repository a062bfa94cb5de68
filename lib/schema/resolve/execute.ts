import type {
  GraphQLError,
  GraphQLFormattedError,
  GraphQLObjectType,
  GraphQLResolveInfo,
} from 'graphql';
import { andThen, attempt, type MaybeAsync } from '../../timing/maybe-async';
import { toJson } from '../../values/json';
import { type Dictionary, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { subgraphOf, watchKeys } from '../federation';
import { mix } from '../generate/hash';
import { isOverLimit, review } from '../run/budget';
import { DATA, type Layer, REAL, toError } from '../run/layers';
import { FakeObject, type FieldVisit, FixtureError, type Resolvers, type Run } from '../run/run';
import { shapeOf, type ShapeOf } from '../shapes/shapes';
import type { FakeResult } from '../types';
import { rootType } from '../validate';
import { coerceVariables, Execution } from './executor';
import { foreseenSize } from './foresee';
import { makeObject } from './make-object';
import { resolveField } from './resolve-field';
import { type Selected, selectionOf } from './selections';
import { Untouched, untouchedLeaf } from './untouched';

type Resolve = Resolvers<Selected>['resolve'];

/**
 * Runs a valid operation with one resolver for all fields.
 * @throws, or rejects with, the first of the test's mistakes.
 */
export function executeRun(run: Run, event = 0): MaybeAsync<FakeResult> {
  const { schema, realValues, operation } = run;
  const type = run.fragmentRoot ?? (rootType(schema, operation.kind) as GraphQLObjectType);
  const given = coerceVariables(schema, operation, run.variables);
  if (given.errors) return { errors: formatErrors(given.errors) };
  const { variables } = given;
  const selection = selectionOf(schema, operation, run.variables);
  const subgraph = subgraphOf(schema);

  /** By root field. A mutation must not run twice, so a trial starts from what it has returned. */
  const results = operation.kind === 'mutation' ? new Map<Selected, unknown>() : undefined;

  function willBeOverLimit(): boolean {
    if (realValues?.kind === 'resolvers') return false;
    const asRead = results ? { ...operation, kind: 'query' as const } : operation;
    const trial = { ...run, operation: asRead, isTrial: true, count: 0 };
    const resolve = resolverOf(trial, type, event, (visit, selected) =>
      results && !visit.info.path.prev ? results.get(selected) : resolveField(visit),
    );
    const execution = new Execution(schema, operation, variables, { ...plain, resolve });
    return isOverLimit(run, foreseenSize(execution, type, selection));
  }

  const spend = (cost: number) =>
    (run.count += cost) <= run.nextCheck || review(run, willBeOverLimit);
  const untouched =
    !subgraph && Untouched.suits(run)
      ? new Untouched(run, spend, (field) => execution.argumentsOf(field))
      : undefined;
  const resolve = resolverOf(run, type, event, (visit, selected) => {
    const value = untouched?.finish(visit, selected) ?? resolveField(visit);
    // A long list is made as it is read, and can be read only once.
    if (results && !visit.info.path.prev && !(isObject(value) && Symbol.iterator in value))
      results.set(selected, value);
    return value;
  });

  const plain = { resolve, shortcut: untouchedLeaf.bind(undefined, run), spend };
  const watch = subgraph && watchKeys(run, plain);
  const execution: Execution = new Execution(
    schema,
    operation,
    variables,
    watch?.resolvers ?? plain,
  );
  return andThen(execution.run(type, selection), ({ data, errors }) => {
    if (run.mistake) throw run.mistake;
    watch?.note();
    return errors.length > 0 ? { data, errors: formatErrors(errors) } : { data };
  });
}

/** Gives `onField` each field of a FakeObject, and reads those of a bare row itself. */
function resolverOf(
  run: Run,
  type: GraphQLObjectType,
  event: number,
  onField: (visit: FieldVisit, selected: Selected) => unknown,
): Resolve {
  // Made for the first root field, as type mocks need its `info`.
  let root: MaybeAsync<FakeObject | Error | null> | undefined;
  const resolve: Resolve = (source, field, args, info, selected) => {
    if (source instanceof FakeObject)
      return onField({ run, parent: source, field, args, info }, selected);
    if (source !== undefined) {
      const resolveRow = run.realValues?.resolverOf(info.parentType.name, info.fieldName);
      return resolveRow?.(source as Dictionary, args, run.context, info);
    }
    root ??= makeRoot(run, type, event, info);
    return andThen(root, (made) =>
      made instanceof FakeObject ? resolve(made, field, args, info, selected) : made,
    );
  };
  return resolve;
}

function makeRoot(run: Run, type: GraphQLObjectType, event: number, info: GraphQLResolveInfo) {
  const layers: Layer[] = run.data === undefined ? [] : [{ value: run.data, origin: DATA }];
  if (run.realValues) layers.push({ value: {}, origin: REAL });
  const subgraph = subgraphOf(run.schema);
  const asked = subgraph && { _service: { sdl: subgraph.sdl } };
  const place = { seed: mix(run.settings.seed, event), index: 0, steps: [], asked };
  const make = () => makeObject({ run, args: {}, info }, shapeOfRoot(type), layers, place);
  return attempt<FakeObject | Error | null>(make, (thrown) => {
    if (thrown instanceof FixtureError) run.mistake ??= thrown;
    return toError(thrown);
  });
}

const shapeOfRoot = memoize((type: GraphQLObjectType) => shapeOf(type) as ShapeOf<'object'>);

export function formatErrors(errors: readonly GraphQLError[]): GraphQLFormattedError[] {
  return toJson(errors, 'errors') as GraphQLFormattedError[];
}
