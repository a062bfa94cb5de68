// Reads a mutation into a plan, by the rules. It changes nothing.
import type { GraphQLObjectType } from 'graphql';
import { show } from '../../messages/show';
import type { Dictionary } from '../../values/kinds';
import { readInput } from '../conventions/input';
import { mentions, namesSeveral, nounsOf, phraseOf } from '../conventions/names';
import { idFor } from '../conventions/payload';
import { planOf } from '../shapes/shapes';
import { readChanges } from './change/change';
import type { Item, InputWarnings } from './model/model';
import { type Entry, entryOf, type Mutation, type Reading } from './mutation';
import { conflictWarnings } from './on-conflict';
import { rules } from './rules';
import { Filter } from './select/filter';

/** What one entry of the input does. */
export interface Step {
  verb: 'create' | 'update' | 'delete';
  items: Item[];
  values: Dictionary;
  warnings: InputWarnings;
  /** Why there is no row, if one was wanted. */
  missing?: string;
}

/** Why convention cannot write any rows. */
type Refusal = string;

export interface Plan {
  type: GraphQLObjectType;
  steps: Step[] | Refusal;
  /** Whether the steps are those of a list of inputs. */
  isList?: boolean;
}

/** There is no plan for a mutation that has no bearing on the rows. */
export function planFor(mutation: Mutation): Plan | undefined {
  const { verb, name, args, types, returned } = mutation;
  let named;
  for (const rule of rules) if (!named && named !== null) named = rule.type?.(mutation);
  const isMentioned = (type: GraphQLObjectType) =>
    nounsOf(type).some(
      (noun) => mentions(phraseOf(name), noun) || idFor(readInput(type, args).values, [noun]),
    );
  const type = named || (returned[0] ?? (named === null ? undefined : types.find(isMentioned)));
  if (!type) return undefined;

  const input = readInput(type, args);
  const whole = entryOf(mutation, type, input);
  if (!named || !verb || read(whole).onlyConnects)
    return { type, steps: `its name is not that of a create, update or delete of ${type.name}` };
  const entries = input.many?.map(({ values, where = input.where }) =>
    entryOf(mutation, type, { ...input, values: { ...input.values, ...values }, outer: {}, where }),
  );
  const steps: Step[] = [];
  for (const entry of entries ?? [whole]) {
    const step = stepFor(entry, read(entry));
    if (typeof step === 'string') return { type, steps: step };
    steps.push(step);
  }
  return { type, steps, isList: entries !== undefined };
}

const read = (entry: Entry) =>
  rules.reduce((earlier: Reading, rule) => {
    const answer = rule.read?.(entry, earlier);
    return answer ? { ...answer, ...earlier } : earlier;
  }, {});

function stepFor(entry: Entry, reading: Reading): Step | Refusal {
  const { db, type, name, many } = entry;
  const { isUpsert, keys = [], columns } = reading;
  const found = entry.verb === 'create' && !isUpsert ? { items: [] } : rowsFor(entry, reading);
  if (typeof found === 'string' && !isUpsert) return found;
  const { items, missing } = typeof found === 'string' ? { items: [], missing: undefined } : found;
  const isNew = items.length === 0 && (entry.verb === 'create' || isUpsert);
  const verb = isNew ? 'create' : entry.verb === 'delete' ? 'delete' : 'update';
  if (!isNew && items.length === 0) return { verb, items, values: {}, warnings: [], missing };

  const isValue = (key: string) =>
    ![...keys, 'where'].includes(key) && (columns?.includes(key) ?? true);
  const rest = Object.fromEntries(Object.entries(entry.values).filter(([key]) => isValue(key)));
  const values = isNew ? (reading.create ?? entry.values) : (reading.update ?? rest);
  const changes = readChanges(db, type, values, verb === 'update' ? items[0]?.row : undefined);
  const given = Object.keys(values).filter((key) => key !== 'clientMutationId');
  // `createPosts(titles:)` asks for more than the one generated row that it would get.
  const needsValues = verb === 'update' || (isNew && !many && namesSeveral(name, type));
  if (
    needsValues &&
    given.length > 0 &&
    Object.keys(changes.values).length + changes.relations.length === 0
  )
    return `its input (${given.join(', ')}) names no field of ${type.name}`;
  return {
    verb,
    items,
    values,
    warnings: [...changes.warnings, ...conflictWarnings(entry, keys, verb === 'create')],
  };
}

function rowsFor(
  { db, type, values, many, id, ownId }: Entry,
  { where, keys = [], guard = {}, isMany, isAll }: Reading,
): Pick<Step, 'items' | 'missing'> | Refusal {
  const spell = (key: string) =>
    [id, ownId, 'nodeId'].includes(key) && !planOf(type).field(key) ? 'id' : key;
  const condition = where ?? Object.fromEntries(keys.map((key) => [spell(key), values[key]]));
  const filter = new Filter(db, type, { where: condition });
  const check = new Filter(db, type, { where: guard });
  const unknown = [...filter.unknown, ...check.unknown];
  if (unknown.length > 0) return `its condition on "${unknown.join('", "')}" is not understood`;
  if (filter.isEmpty && !isAll) return `its arguments do not say which ${type.name} it means`;
  const items = filter.items().filter((it) => check.passes(it));
  if (!isMany && !where && items.length > 1)
    return `its arguments fit ${items.length} rows of ${type.name}`;
  if (isMany || many || items.length > 0) return { items };
  return { items, missing: `There is no ${type.name} for ${show({ ...guard, ...condition })}.` };
}
