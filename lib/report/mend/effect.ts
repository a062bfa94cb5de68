// Whether an edit has reached the replies that it was made for.
import { valueAt } from '../../explain/fixtures/reply';
import { canonical } from '../../values/json';
import { isArray, isObject } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Path } from '../../values/path';
import type { ServedReply } from '../served';
import { dataOf } from '../sources/locate';
import { testKey } from '../tally';
import type { Edit } from './draft';

/** How many replies of a run, to the same operation in the same test, have the same object there. */
type Sightings = (reply: ServedReply, path: Path) => number;

const isFlat = (it: unknown): boolean => (isArray(it) ? it.every(isFlat) : !isObject(it));

/** The keys of an object, and those of its values that hold no object. */
function surfaceAt(reply: ServedReply, path: Path): string {
  const object = valueAt(dataOf(reply), path);
  if (!isObject(object)) return '';
  return canonical(Object.entries(object).map(([key, it]) => [key, isFlat(it) && it]));
}

const keyOf = ({ test, document, name }: ServedReply) => `${testKey(test)}\0${name ?? document}`;

export function sightingsIn(replies: readonly ServedReply[]): Sightings {
  const byKey = new Map<string, ServedReply[]>();
  for (const reply of replies) obtain(byKey, keyOf(reply), () => []).push(reply);
  const byPlace = new Map<string, Map<string, number>>();
  return (reply, path) => {
    const counts = obtain(byPlace, [keyOf(reply), ...path].join('\0'), () => {
      const all = new Map<string, number>();
      for (const it of byKey.get(keyOf(reply)) ?? []) {
        const surface = surfaceAt(it, path);
        all.set(surface, (all.get(surface) ?? 0) + 1);
      }
      return all;
    });
    return counts.get(surfaceAt(reply, path)) ?? 0;
  };
}

/** Whether every object that the edit was to change has come again as it was. */
export const isIdle = ({ cases }: Edit, before: Sightings, after: Sightings): boolean =>
  cases.every(({ reply: { served }, path }) => after(served, path) >= before(served, path));
