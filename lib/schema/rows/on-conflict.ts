import { show } from '../../messages/show';
import { isArray, isObject } from '../../values/kinds';
import { phraseOf } from '../conventions/names';
import { idFieldOf, type InputWarnings } from './model/model';
import type { Entry } from './mutation';
import { isEmpty } from './select/arguments';

/** What the rows do not follow of Hasura's `on_conflict`. `keys` are those that picked the row. */
export function conflictWarnings(
  { args, type, isId, ownId }: Entry,
  keys: string[],
  isNew: boolean,
): InputWarnings {
  if (!isObject(args.on_conflict)) return [];
  const { constraint, where, update_columns: columns } = args.on_conflict;
  const name = typeof constraint === 'string' ? constraint : '';
  const isById =
    keys.every((key) => isId(key) || key === ownId) && (keys.length > 0 || idFieldOf(type));
  // Postgres names a constraint for its table and its columns, as `shop_pkey` or `shop_name_key`.
  const isFollowed = /pkey$|(^|_)pk(_|$)/i.test(name)
    ? isById
    : !phraseOf(name).includes(' ') ||
      phraseOf(name) === phraseOf([type.name, ...keys, 'key'].join('_'));
  const instead = keys.length > 0 ? `looked for the row by ${keys.join(' and ')}` : 'added a row';
  const warnings: InputWarnings = [];
  if (!isFollowed) {
    const problem = `does not know the columns of the constraint ${show(constraint)}`;
    warnings.push(['constraint', `${problem} in "on_conflict", and ${instead}.`]);
  }
  if (!isNew && !isEmpty(where))
    warnings.push(['where', 'ignored "where" in "on_conflict", and updated the row.']);
  if (!isNew && isArray(columns) && columns.length === 0) {
    const problem =
      'returned a row that "on_conflict" leaves as it is, which Hasura would not return or count.';
    warnings.push(['on_conflict', problem]);
  }
  return warnings;
}
