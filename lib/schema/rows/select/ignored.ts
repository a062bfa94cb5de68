// Finds the arguments of a query that look like a filter or an order, but had no effect on the rows.
import { type Dictionary, isObject } from '../../../values/kinds';
import { toWords } from '../../../values/words';
import { isSelector } from '../../conventions/input';
import { mentions, phraseOf } from '../../conventions/names';
import type { Db } from '../model/model';
import { typeWithId } from '../model/relations';
import { type Argument, argumentsIn } from './arguments';
import type { Filter } from './filter';
import { ordersOf } from './list';

const orderWords = /^(order|sort)((ed)? by\b|(ing)?( (?!ids?$)\w+)?$)|^(reverse|direction|dir)$/;
const filterWords = [
  /\b(where|filters?|condition|search|query|q|terms?|keywords?|matching|distinct|only|exclude)\b/,
  /\b(since|until|from|to|(min|max)(?! (width|height|depth)))\b/,
  /\b(status|state|tags?|category|active|drafts)\b|^((is|include) )?\w+ed$/,
];
const usualOrder = /^(order|sort)(_?by)?$/i;
const neither = /^(pag|size$|start$|next token$|client mutation id$)/;

const isOrder = (key: string) => orderWords.test(toWords(key));

export function ignoredArguments(db: Db, { type, ignored }: Filter, args: Dictionary): Argument[] {
  const mayOrder = (key: string) => usualOrder.test(key) || isObject(args[key]);
  if (ignored.length === 0 && !Object.keys(args).some(mayOrder)) return [];
  const isUnknown = (it: Argument) =>
    ignored.some(([key, value]) => key === it.key && value === it.value);

  function isIgnoredOrder(it: Argument): boolean {
    // Elsewhere `order` may be a field, or a part of the order that it stands in.
    const isInside = it.above.some((key) => isSelector(key) || isOrder(key));
    if (it.value === false || (isInside && !isUnknown(it))) return false;
    const orders = ordersOf(type, args);
    const failed = orders.filter(
      ({ field, phrase }) => !field && !/^(asc|desc)(ending)?$/.test(phrase),
    );
    return (
      it.above.length > 0 ||
      !orders.some(({ field }) => field) ||
      failed.some(({ key }) => key === it.key)
    );
  }

  function isIgnoredFilter(it: Argument): boolean {
    // `status: ALL` asks for no filter.
    const isAll = typeof it.value === 'string' && /^(all|any)$/i.test(it.value);
    if (isAll || neither.test(toWords(it.key))) return false;
    // `createdAfter` is about `createdAt`.
    const fields = Object.keys(type.getFields()).map((name) => phraseOf(name).replace(/ at$/, ''));
    const looksLikeFilter = (key: string) =>
      filterWords.some((words) => words.test(toWords(key))) ||
      fields.some((field) =>
        field === 'id' ? typeWithId(db, key) : mentions(phraseOf(key), field),
      );
    return [...it.above, it.key].some(looksLikeFilter);
  }

  return argumentsIn(args)
    .filter((it) => usualOrder.test(it.key) || isUnknown(it))
    .filter((it) => (isOrder(it.key) || !isUnknown(it) ? isIgnoredOrder : isIgnoredFilter)(it));
}
