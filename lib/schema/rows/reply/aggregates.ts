// Of the figures that sum up rows, only a plain count is worked out. The others are generated.
import { toWords } from '../../../values/words';
import { mentions, nounsOf, phraseOf } from '../../conventions/names';
import type { FieldVisit } from '../../run/run';
import { innermost } from '../../shapes/shapes';
import { type Db, itemIn, rowTypes } from '../model/model';
import { argumentsIn } from '../select/arguments';
import { FACTS } from '../select/list';

const functions = /^_?(aggregates?|count|max|min|sum|avg|stddev\w*|variance|var_?(pop|samp))$/i;

/** Whether the field sums up rows, and `value`, which is what they say of it, does not. */
export function isUncomputedAggregate(db: Db, visit: FieldVisit, value: unknown): boolean {
  const { run, parent, field, args, info } = visit;
  const { name } = field;
  const isRootCount = !info.path.prev && /count$/i.test(name);
  if (!isRootCount && !functions.test(name)) return false;
  const { row } = parent;
  const isOfList = !!row && (FACTS in row || !itemIn(row));
  // Hasura's `count(distinct: true)`.
  if (value !== undefined)
    return name === 'count' && isOfList && argumentsIn(args).some((it) => it.value !== false);
  const { kind, type } = innermost(field.shape);
  if (kind === 'object' && run.settings.mocksOf(type.name).length > 0) return false;
  // A row may have a `count` of its own, but Prisma's `_count` is of its relations.
  if (row) return isOfList || name.startsWith('_');
  const about = isRootCount ? name : parent.type.name;
  return (
    (isRootCount || /\b(aggregate|group by)\b/.test(toWords(about))) &&
    rowTypes(db).some((it) => nounsOf(it).some((noun) => mentions(phraseOf(about), noun)))
  );
}
