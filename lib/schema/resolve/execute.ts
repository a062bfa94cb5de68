import type {
  GraphQLError,
  GraphQLFormattedError,
  GraphQLObjectType,
  GraphQLResolveInfo,
} from 'graphql';
import { andThen, attempt, type MaybeAsync } from '../../timing/maybe-async';
import { toJson } from '../../values/json';
import type { Dictionary } from '../../values/kinds';
import { subgraphOf, watchKeys } from '../federation';
import { mix } from '../generate/hash';
import { DATA, type Layer, REAL, toError } from '../run/layers';
import { FakeObject, FixtureError, type Resolvers, type Run } from '../run/run';
import { shapeOf, type ShapeOf } from '../shapes/shapes';
import type { FakeResult } from '../types';
import { rootType } from '../validate';
import { executeOperation } from './executor';
import { makeObject } from './make-object';
import { resolveField, untouchedLeaf } from './resolve-field';

/**
 * Runs a valid operation with one resolver for all fields.
 * @throws, or rejects with, the first of the test's mistakes.
 */
export function executeRun(run: Run, event = 0): MaybeAsync<FakeResult> {
  const { schema, realValues, operation } = run;
  const type = rootType(schema, operation.kind) as GraphQLObjectType;
  const subgraph = subgraphOf(schema);

  // Made for the first root field, as type mocks need its `info`.
  let root: MaybeAsync<FakeObject | Error | null> | undefined;
  const makeRoot = (info: GraphQLResolveInfo) => {
    const layers: Layer[] = run.data === undefined ? [] : [{ value: run.data, origin: DATA }];
    if (realValues) layers.push({ value: {}, origin: REAL });
    const asked = subgraph && { _service: { sdl: subgraph.sdl } };
    const place = { seed: mix(run.settings.seed, event), index: 0, steps: [], asked };
    const make = () =>
      makeObject({ run, args: {}, info }, shapeOf(type) as ShapeOf<'object'>, layers, place);
    return attempt<FakeObject | Error | null>(make, (thrown) => {
      if (thrown instanceof FixtureError) run.mistake ??= thrown;
      return toError(thrown);
    });
  };

  const resolve: Resolvers['resolve'] = (source, field, args, info) => {
    if (source instanceof FakeObject)
      return resolveField({ run, parent: source, field, args, info });
    if (source !== undefined) {
      const resolveRow = realValues?.resolverOf(info.parentType.name, info.fieldName);
      return resolveRow?.(source as Dictionary, args, run.context, info);
    }
    root ??= makeRoot(info);
    return andThen(root, (made) =>
      made instanceof FakeObject ? resolveField({ run, parent: made, field, args, info }) : made,
    );
  };

  const plain = { resolve, shortcut: untouchedLeaf.bind(undefined, run) };
  const watch = subgraph && watchKeys(run, plain);
  const resolvers = watch?.resolvers ?? plain;
  const outcome = executeOperation(schema, type, operation, run.variables, resolvers);
  return andThen(outcome, ({ data, errors }) => {
    if (run.mistake) throw run.mistake;
    watch?.note();
    const result: FakeResult = data === undefined ? {} : { data };
    if (errors.length > 0) result.errors = formatErrors(errors);
    return result;
  });
}

export function formatErrors(errors: readonly GraphQLError[]): GraphQLFormattedError[] {
  return toJson(errors, 'errors') as GraphQLFormattedError[];
}
