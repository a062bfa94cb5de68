// What one operation may cost, counted in values, wherever they come from.
import type { GraphQLSchema } from 'graphql';
import { rootFieldNames } from '../../documents/selection';
import { plural } from '../../messages/show';
import { memoize } from '../../values/memo';
import { FixtureError, type Run } from './run';

/** An operation that gets this far has its whole size foreseen, so that a huge one stops early. */
const FORESEE_AT = 5000;

export const firstCheck = (maxValues: number): number => Math.min(FORESEE_AT, maxValues);

// These take about as much time or memory as so many values.
export const ERROR_COST = 50;
export const PROMISE_COST = 20;
/** For a function that gives objects, whose reply cannot be foreseen and so runs up to the limit. */
export const CALL_COST = 5;

/** What a key or a scalar adds to the cost of its field. */
export function weightOf(value: unknown): number {
  if (typeof value === 'string') return Math.floor(value.length / 100);
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, it) => sum + 1 + weightOf(it), 0);
}

/** Room for the usual introspection query, which gives under 25 values for each part of a schema. */
const sizeOfSchema = memoize((schema: GraphQLSchema) => {
  let parts = 0;
  for (const type of Object.values(schema.getTypeMap())) {
    const fields = 'getFields' in type ? Object.values<object>(type.getFields()) : [];
    parts += 1 + ('getValues' in type ? type.getValues().length : 0);
    for (const field of fields)
      parts += 1 + ('args' in field ? (field.args as unknown[]).length : 0);
  }
  return 25 * parts;
});

/** Reading once what the fake holds is no runaway, so that comes on top of `maxValues`. */
function budgetOf({ schema, settings, operation, realValues }: Run): number {
  const introspects = rootFieldNames(operation).some((it) => it === '__schema' || it === '__type');
  const stored = (settings.store ?? realValues?.store)?.countValues() ?? 0;
  return settings.maxValues + stored + (introspects ? sizeOfSchema(schema) : 0);
}

/** Past `maxValues`, `nextCheck` holds the budget, which saves counting the rows again for each list. */
export const isOverLimit = (run: Run, count: number): boolean =>
  count > Math.max(run.settings.maxValues, run.nextCheck) && count > budgetOf(run);

export function overLimitError({ settings: { maxValues } }: Run): FixtureError {
  return new FixtureError(
    `The operation would generate more than ${plural(maxValues, 'value')}. Select less, shorten ` +
      'its lists, or raise the limit with fakeSchema(source, { maxValues }).',
  );
}

/** For when `count` has passed `nextCheck`. Ends the run if it is over the limit, or `foresee` says it will be. */
export function review(run: Run, foresee: () => boolean): boolean {
  const { maxValues } = run.settings;
  if (run.mistake) return false;
  const isFirst = run.nextCheck === firstCheck(maxValues);
  run.nextCheck = run.count > maxValues ? budgetOf(run) : maxValues;
  if (run.count <= run.nextCheck && !(isFirst && foresee())) return true;
  run.mistake = overLimitError(run);
  run.nextCheck = -1;
  return false;
}
