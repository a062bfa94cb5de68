// Runs a mutation on the rows, by convention.
import type { GraphQLObjectType } from 'graphql';
import { show } from '../../messages/show';
import { platform } from '../../platform';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { type Input, readInput } from '../conventions/input';
import { isIdKey, nounsOf, phraseOf, readMutationName, type Verb } from '../conventions/names';
import { subjectsOf } from '../conventions/payload';
import type { Call } from '../generate/identity';
import type { Visit } from '../resolve/run';
import { innermost, planOf, possibleTypes } from '../resolve/shapes';
import type { Store } from '../store/store';
import { changesAnything, createRow, updateRow } from './change';
import { Filter } from './filter';
import { type Db, type Item, keyOf, tableOf } from './model';
import { recognise } from './recognise';
import { linkNamedBy } from './related';
import { resultOf } from './result';

type FieldVisit = Required<Visit>;

/** The rows that were written, or why convention cannot write any. */
type Written = { items: Item[]; missing?: string } | string;

/** `undefined` leaves the result to be generated. */
export function runMutation(db: Db, visit: FieldVisit, call: Call): unknown {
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
  const inputs = input.many?.map((values): Input => ({
    values: { ...input.values, ...values },
    outer: {},
  })) ?? [input];

  const plans: (() => Item[])[] = [];
  let missing: string | undefined;
  for (const one of inputs) {
    const target = verb === 'create' && !isUpsert ? undefined : targetOf(db, type, verb, one, call);
    if (typeof target === 'string' && !isUpsert) return target;
    const found = typeof target === 'object' ? target : undefined;
    const isNew = verb === 'create' ? !found?.items.length : isUpsert && !found?.items.length;
    // Prisma's upsert has the values for each case apart.
    const apart = isUpsert ? args[isNew ? 'create' : 'update'] : undefined;
    const values = isObject(apart) ? apart : isNew || !found ? one.values : found.rest;
    const given = Object.keys(values).filter((key) => key !== 'clientMutationId');
    const updates = !isNew && verb !== 'delete' && found?.items.length;
    if (updates && given.length > 0 && !changesAnything(db, type, values, found.items[0]?.row))
      return `its input (${given.join(', ')}) names no field of ${type.name}`;

    if (isNew) plans.push(() => [createRow(db, type, values)]);
    else if (found) {
      if (found.items.length === 0 && found.isOne && !input.many)
        missing = `There is no ${type.name} for ${show(found.by)}.`;
      const remove = (item: Item) =>
        tableOf(db, type).rows.includes(item.row)
          ? [{ type, row: tableOf(db, type).remove(item.row) }]
          : [];
      plans.push(() =>
        found.items.flatMap((it) => (verb === 'delete' ? remove(it) : updateRow(db, it, values))),
      );
    }
  }
  return { items: plans.flatMap((plan) => plan()), missing };
}

const uniqueNames = /^(nodeId|uu?id|slug|handle|key|code|iid|number|sku|login|username|email)$/;

/** The rows to update or delete, and the part of the input that does not pick them. */
function targetOf(db: Db, type: GraphQLObjectType, verb: Verb, input: Input, { name, args }: Call) {
  const { values, outer } = input;
  const where = input.where ?? (isObject(values.where) ? values.where : undefined);
  const plan = planOf(type);
  const keys = Object.keys(values).filter((key) => values[key] !== null);
  const { by, nouns } = readMutationName(name);
  const ownNouns = [...nounsOf(type), ...nouns];
  const isId = (key: string) => /^_?ids?$/.test(key) || key === keyOf(type);
  const isOwnId = (key: string) =>
    ownNouns.some(
      (noun) =>
        isIdKey(key, noun) ||
        (isIdKey(key, noun.split(' ').at(-1) ?? '') && !linkNamedBy(db, type, key)),
    );
  const isField = (key: string) =>
    plan.field(key) !== undefined || linkNamedBy(db, type, key) !== undefined;
  const hasWrapper = Object.keys(values).some((key) => !(key in outer));

  const picks = [
    keys.filter((key) => by.includes(phraseOf(key)) && isField(key)),
    keys.filter(isId).slice(0, 1),
    keys.filter(isOwnId).slice(0, 1),
    keys.filter((key) => key === 'nodeId'),
    hasWrapper ? keys.filter((key) => key in outer && isField(key)) : [],
    verb === 'delete'
      ? keys.filter(isField)
      : keys.filter((key) => uniqueNames.test(key) && isField(key)).slice(0, 1),
  ];
  const picked = where ? [] : (picks.find((it) => it.length > 0) ?? []);
  const spell = (key: string) =>
    !plan.field(key) && (isId(key) || isOwnId(key) || key === 'nodeId') ? 'id' : key;
  const condition = where ?? Object.fromEntries(picked.map((key) => [spell(key), values[key]]));
  const rest = Object.fromEntries(
    Object.entries(values).filter(([key]) => !picked.includes(key) && key !== 'where'),
  );
  const filter = new Filter(db, type, { where: condition });
  if (filter.unknown.length > 0)
    return `its condition on "${filter.unknown.join('", "')}" is not understood`;

  const isMany =
    /many|bulk|batch|^(update|delete)_(?!.*_by_)|collection$/i.test(name) ||
    Object.values(condition).some(isArray) ||
    (where !== undefined && /s$/.test(name) && !/s$/.test(type.name));
  const { rows } = tableOf(db, type);
  const isAll =
    isMany && (where !== undefined || Object.keys(args).length === 0 || verb === 'update');
  let items = filter.isEmpty && !isAll ? [] : filter.items();
  // `updateUser(input: { email })` names no row, and there is only one that it can mean.
  const isGuess =
    nounsOf(type).some((noun) => nouns.includes(noun)) &&
    !where &&
    !picks.slice(0, -1).flat().length &&
    picked.every((key) => /^(email|login|username)$/.test(key));
  if (verb === 'update' && isGuess && items.length === 0 && rows[0] && rows.length === 1)
    return { items: [{ type, row: rows[0] }], rest: values, by: condition, isOne: true };
  if (filter.isEmpty && !isAll) return `its arguments do not say which ${type.name} it means`;
  if (!isMany && !where) items = items.slice(0, 1);
  return { items, rest, by: condition, isOne: !isMany };
}

const warned = memoize<Store, Set<string>>(() => new Set());

function warnOnce(
  db: Db,
  { parent, field, args }: FieldVisit,
  type: GraphQLObjectType,
  why: string,
): void {
  const key = `${parent.type.name}.${field.name}`;
  if (warned(db.store).has(key)) return;
  warned(db.store).add(key);

  const wrapper = Object.keys(args).find((name) => isObject(args[name]));
  const inner = (wrapper ? args[wrapper] : {}) as Dictionary;
  const paths = [
    ...Object.keys(args),
    ...Object.keys(inner).map((name) => `${String(wrapper)}.${name}`),
  ];
  const isId = (path: string) =>
    nounsOf(type).some((noun) => isIdKey(path.replace(/.*\./, ''), noun));
  const path =
    paths.find(isId) ??
    paths.find((it) => /(^|\.)id$/.test(it)) ??
    paths.find((it) => /(?<!Mutation)Id$|_id$/.test(it));
  const result = innermost(field.shape);
  const results = result.kind === 'object' ? possibleTypes(db.schema, result.type) : [];
  const holder = results.flatMap((it) => subjectsOf(it, field.name))[0]?.field.name;
  const id = `row.${keyOf(type) ?? 'id'}`;
  const leaf =
    result.type.name === 'Boolean' ? 'true' : result.type.name === 'ID' ? id : 'undefined';
  const returned = results.includes(type)
    ? 'row'
    : result.kind === 'leaf'
      ? leaf
      : holder
        ? `{ ${holder}: row }`
        : '{}';
  platform.warn(
    [
      `The mutation "${field.name}" changed no rows, because ${why}. Say what it does in the fake's options:`,
      `  mocks: {`,
      `    '${key}': (_, args, { db }) => {`,
      `      const row = db.${type.name}${path ? `.find((row) => String(${id}) === String(args.${path}))` : '[0]'};`,
      `      // Change row, or db.${type.name}, here.`,
      `      return ${field.shape.kind === 'list' ? `[${returned}]` : returned};`,
      `    },`,
      `  }`,
    ].join('\n'),
  );
}
