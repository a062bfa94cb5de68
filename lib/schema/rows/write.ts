// Runs a mutation on the rows, by convention.
import type { GraphQLObjectType } from 'graphql';
import { show } from '../../messages/show';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import { type Input, readInput } from '../conventions/input';
import { namesSeveral, type Verb } from '../conventions/names';
import type { Call } from '../generate/identity';
import type { Visit } from '../resolve/run';
import { changesAnything, createRow, updateRow } from './change';
import { type Db, type Item, itemsOf, tableOf } from './model';
import { recognise } from './recognise';
import { type Outcome, resultOf } from './result';
import { targetOf } from './target';
import { warnOnce } from './warn';

/** The rows that were written, or why convention cannot write any. */
type Written = Omit<Outcome, 'name' | 'type'> | string;

/** `undefined` leaves the result to be generated. */
export function runMutation(db: Db, visit: Required<Visit>, call: Call): unknown {
  const { type, verb } = recognise(db, visit.field.shape, call) ?? {};
  if (!type) return undefined;
  const written = verb
    ? write(db, type, verb, call)
    : `its name is not that of a create, update or delete of ${type.name}`;
  if (typeof written !== 'string')
    return resultOf(db, visit.field.shape, { name: call.name, type, ...written });
  warnOnce(db, visit, type, written);
  return undefined;
}

function write(db: Db, type: GraphQLObjectType, verb: Verb, call: Call): Written {
  const { args } = call;
  const input = readInput(type, args);
  const isUpsert = verb === 'upsert' || (verb === 'create' && isObject(args.on_conflict));
  const inputs = input.many?.map((entry): Input => ({
    values: { ...input.values, ...entry.values },
    outer: {},
    where: entry.where ?? input.where,
    many: input.many,
  })) ?? [input];

  const plans: (() => Item[])[] = [];
  let missing: string | undefined;
  for (const one of inputs) {
    const target = verb === 'create' && !isUpsert ? undefined : targetOf(db, type, verb, one, call);
    if (typeof target === 'string' && !isUpsert) return target;
    const found = typeof target === 'object' ? target : undefined;
    const isNew = (verb === 'create' || isUpsert) && !found?.items.length;
    // Prisma's upsert has the values for each case apart.
    const apart = isUpsert ? args[isNew ? 'create' : 'update'] : undefined;
    const values = isObject(apart)
      ? apart
      : isNew || !found
        ? one.values
        : onConflict(found.rest, args);
    const given = Object.keys(values).filter((key) => key !== 'clientMutationId');
    // `createPosts(titles:)` asks for more than the one generated row that it would get.
    const needsValues = isNew
      ? !input.many && namesSeveral(call.name, type)
      : verb !== 'delete' && found?.items.length;
    if (needsValues && given.length > 0 && !changesAnything(db, type, values, found?.items[0]?.row))
      return `its input (${given.join(', ')}) names no field of ${type.name}`;

    if (isNew) plans.push(() => [createRow(db, type, values)]);
    else if (found) {
      if (found.items.length === 0 && found.isOne && !input.many)
        missing = `There is no ${type.name} for ${show(found.by)}.`;
      const { items } = found;
      const remove = () => itemsOf(type, tableOf(db, type).remove(items.map(({ row }) => row)));
      plans.push(verb === 'delete' ? remove : () => items.map((it) => updateRow(db, it, values)));
    }
  }
  const written = db.store.atomically(() => plans.map((plan) => plan()));
  return { items: written.flat(), byEntry: input.many && written, missing };
}

/** Hasura updates only the `update_columns` of a row that is there already. */
function onConflict(values: Dictionary, { on_conflict: rule }: Dictionary): Dictionary {
  const columns = isObject(rule) ? rule.update_columns : undefined;
  if (!isArray(columns)) return values;
  return Object.fromEntries(Object.entries(values).filter(([key]) => columns.includes(key)));
}
