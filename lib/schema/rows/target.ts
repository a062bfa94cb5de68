// Which rows an update or a delete means.
import type { GraphQLObjectType } from 'graphql';
import { isArray, isObject } from '../../values/kinds';
import { type Input, isSelector } from '../conventions/input';
import {
  isIdKey,
  isIdKeyOf,
  namesSeveral,
  nounsOf,
  phraseOf,
  readMutationName,
  uniqueNames,
  type Verb,
} from '../conventions/names';
import type { Call } from '../generate/identity';
import { toWords } from '../../values/words';
import { planOf } from '../resolve/shapes';
import { Filter } from './filter';
import { ownerLinks } from './links';
import { type Db, keyOf, tableOf } from './model';
import { linkNamedBy } from './related';

/** The rows and the part of the input that does not pick them, or why they cannot be told. */
export function targetOf(
  db: Db,
  type: GraphQLObjectType,
  verb: Verb,
  input: Input,
  { name, args }: Call,
) {
  const { values, outer } = input;
  const selector = input.where ?? (isObject(values.where) ? values.where : undefined);
  const plan = planOf(type);
  const keys = Object.keys(values).filter((key) => values[key] !== null);
  const { by, nouns } = readMutationName(name);
  const isId = (key: string) => /^_?ids?$/.test(key) || key === keyOf(type);
  // A ProjectCard's id may be `cardId`.
  const lastWord = phraseOf(type.name).split(' ').at(-1) ?? '';
  const isOwnId = (key: string) =>
    isIdKeyOf(type, key) ||
    ([...nouns, lastWord].some((noun) => isIdKey(key, noun)) && !linkNamedBy(db, type, key));
  const isField = (key: string) =>
    plan.field(key) !== undefined || linkNamedBy(db, type, key) !== undefined;
  const hasWrapper = Object.keys(values).some((key) => !(key in outer));

  const saysMany = /\b(many|bulk|batch)\b/.test(toWords(name));
  // `update_post`, `deletePosts` and `updatePostCollection` take all the rows that `where` finds.
  const isPlural = saysMany || /^(update|delete)_(?!.*_by_)|s$|.Collection$/.test(name);

  const foreignKeys = keys.filter((key) => linkNamedBy(db, type, key)?.many === false);
  // In `saveTask(projectId:, task:)` it says where the task goes, and not which it is.
  const isParent = (key: string) =>
    verb === 'upsert' && ownerLinks(db, type, key).some(({ many }) => many);
  const outerFields = keys.filter((key) => key in outer && isField(key));

  // The surest way that the input offers.
  const byId = [keys.filter(isId).slice(0, 1), keys.filter(isOwnId).slice(0, 1)];
  const picks = [
    keys.filter((key) => by.includes(phraseOf(key)) && isField(key)),
    ...byId,
    keys.filter((key) => key === 'nodeId'),
    hasWrapper && !outerFields.every(isParent) ? outerFields : [],
    // A row that joins two others, as a cart's line does.
    foreignKeys.length > 1 && verb === 'update' ? foreignKeys : [],
    verb === 'delete'
      ? keys.filter(isField)
      : keys.filter((key) => uniqueNames.test(key) && isField(key)).slice(0, 1),
  ];
  // Beside an id, or as Amplify's `condition`, it only says what the named row must be like.
  const ids = byId.flat();
  const isGuard =
    ids.some((key) => key in outer) || (isObject(args.condition) && (ids.length > 0 || !isPlural));
  const [where, guard] = isGuard ? [undefined, selector] : [selector, undefined];
  const picked = where ? [] : (picks.find((it) => it.length > 0) ?? []);
  const spell = (key: string) =>
    !plan.field(key) && (isId(key) || isOwnId(key) || key === 'nodeId') ? 'id' : key;
  const condition = where ?? Object.fromEntries(picked.map((key) => [spell(key), values[key]]));
  const rest = Object.fromEntries(
    Object.entries(values).filter(([key]) => !picked.includes(key) && key !== 'where'),
  );
  const filter = new Filter(db, type, { where: condition });
  const check = new Filter(db, type, { where: guard ?? {} });
  const unknown = [...filter.unknown, ...check.unknown];
  if (unknown.length > 0) return `its condition on "${unknown.join('", "')}" is not understood`;

  const isMany =
    saysMany ||
    namesSeveral(name, type) ||
    Object.values(condition).some(isArray) ||
    (where && isPlural);
  // Prisma's `where` may be left out. Any argument but the new values may be a way to pick rows.
  const picksNothing = Object.keys(values).every(
    (key) =>
      isSelector(key) ||
      key === 'clientMutationId' ||
      (verb === 'update' && isField(key) && !isId(key)),
  );
  const isAll = where ? isMany : saysMany && !input.many && picksNothing;
  const { rows } = tableOf(db, type);
  const items = filter.isEmpty && !isAll ? [] : filter.items().filter((it) => check.passes(it));
  // `updateUser(input: { email })` names no row, and there is only one that it can mean.
  const isGuess =
    nounsOf(type).some((noun) => nouns.includes(noun)) &&
    !selector &&
    !picks.slice(0, -1).flat().length &&
    picked.every((key) => /^(email|login|username)$/.test(key));
  if (verb === 'update' && isGuess && items.length === 0 && rows[0] && rows.length === 1)
    return { items: [{ type, row: rows[0] }], rest: values, by: condition, isOne: true };
  if (filter.isEmpty && !isAll) return `its arguments do not say which ${type.name} it means`;
  if (!isMany && !where && items.length > 1)
    return `its arguments fit ${items.length} rows of ${type.name}`;
  return { items, rest, by: { ...guard, ...condition }, isOne: !isMany };
}
