import { didYouMean } from '../../messages/nearest';
import { show } from '../../messages/show';
import { type Dictionary, read } from '../../values/kinds';
import type { Flaw } from '../finding';

const known =
  'request variableMatcher result newData error delay maxUsageCount checkFixtures'.split(' ');
const homes: Dictionary = { variables: 'request', data: 'result', errors: 'result' };

/** The keys of a `{ request, result }` object that MockLink ignores in silence. */
export function idleKeys(response: object = {}, unsupported: readonly string[] = []): Flaw[] {
  return Object.keys(response).flatMap((key) => {
    if (known.includes(key)) return [];
    const home = read(homes, key);
    const choices = known.filter((it) => !unsupported.includes(it));
    const remedy = home ? `Move it into ${show(home)}.` : didYouMean(key, choices).trim();
    const problem = `${show(key)} has no effect`;
    // A key that is like none of Apollo's is the test's own.
    return remedy ? { code: 'idle-option', subjects: [key], problem, remedy } : [];
  });
}
