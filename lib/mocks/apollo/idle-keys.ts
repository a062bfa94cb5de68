import { didYouMean } from '../../messages/nearest';
import { show } from '../../messages/show';
import { type Dictionary, read } from '../../values/kinds';

const known =
  'request variableMatcher result newData error delay maxUsageCount checkFixtures'.split(' ');
const homes: Dictionary = { variables: 'request', data: 'result', errors: 'result' };

/** The keys of a `{ request, result }` object that MockLink ignores in silence. */
export function idleKeys(response: object = {}): string[] {
  return Object.keys(response).flatMap((key) => {
    if (known.includes(key)) return [];
    const home = read(homes, key);
    const advice = home ? ` Move it into ${show(home)}.` : didYouMean(key, known);
    // A key that is like none of Apollo's is the test's own.
    return advice ? `${show(key)} has no effect.${advice}` : [];
  });
}
