// Applies a mutation's plan to the rows.
import type { GraphQLObjectType } from 'graphql';
import type { Call } from '../generate/identity';
import type { FieldVisit } from '../run/run';
import { createRow, readChanges, updateRow } from './change/change';
import { type Db, type Item, itemsOf, tableOf, type WritingDb } from './model/model';
import { mutationOf } from './mutation';
import { planFor, type Step } from './plan';
import { resultOf } from './reply/result';
import { warnOfInput, warnOfRefusal } from './reply/warn';

/** `undefined` leaves the result to be generated. */
export function runMutation(db: Db, visit: FieldVisit, call: Call): unknown {
  const plan = planFor(mutationOf(db, visit.field.shape, call));
  if (!plan) return undefined;
  const { type, steps, isList } = plan;
  if (typeof steps === 'string') {
    warnOfRefusal(db, visit, type, steps);
    return undefined;
  }
  const writing = { ...db, warnings: steps.flatMap(({ warnings }) => warnings) };
  const written = db.store.atomically(() => steps.map((step) => apply(writing, type, step)));
  warnOfInput(db, visit, writing.warnings);
  return resultOf(db, visit.field.shape, {
    name: call.name,
    type,
    items: written.flat(),
    byEntry: isList ? written : undefined,
    missing: steps[0]?.missing,
  });
}

/** The values are read anew for each row, as an increment depends on what it holds by then. */
function apply(db: WritingDb, type: GraphQLObjectType, { verb, items, values }: Step): Item[] {
  if (verb === 'create') return [createRow(db, type, readChanges(db, type, values))];
  if (verb === 'update')
    return items.map((it) => updateRow(db, it, readChanges(db, type, values, it.row)));
  return items.length > 0
    ? itemsOf(type, tableOf(db, type).remove(items.map(({ row }) => row)))
    : [];
}
