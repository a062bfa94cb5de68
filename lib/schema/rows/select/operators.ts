// The comparisons of Hasura, Prisma, PostGraphile, Linear, Amplify and their like, by name.
import { isArray } from '../../../values/kinds';
import { asNumber, compare, compareDigits, idText, instantOf } from '../../store/row';

/** As in SQL, null is neither true nor false: it is what comparing with a null gives. */
export type Truth = boolean | null;

/** `isText` says that digits in the field are text, and no number. */
export type Operator = (stored: unknown, wanted: unknown, isText: boolean) => Truth;

type Test = (stored: unknown, wanted: unknown, isText: boolean) => boolean;

const isNull = (value: unknown) => value === null || value === undefined;

/** A list is the same as another with the same items in the same order, and as any one of its items. */
function same(stored: unknown, wanted: unknown): boolean {
  if (isNull(stored) || isNull(wanted)) return isNull(stored) && isNull(wanted);
  if (!isArray(stored))
    return idText(instantOf(stored) ?? stored) === idText(instantOf(wanted) ?? wanted);
  if (!isArray(wanted)) return stored.some((it) => same(it, wanted));
  return stored.length === wanted.length && stored.every((it, at) => same(it, wanted[at]));
}

const sameAsEach: Test = (stored, wanted) => [wanted].flat().every((it) => same(stored, it));

const among: Operator = (stored, wanted) => {
  const choices = [wanted].flat();
  return choices.some((it) => same(stored, it)) || (choices.length > 0 && isNull(stored) && null);
};

const ordered =
  (...signs: number[]): Test =>
  (stored, wanted, isText) => {
    const [one, other] = [instantOf(stored), instantOf(wanted)];
    const sign =
      one !== undefined && other !== undefined
        ? one - other
        : isText
          ? compare(stored, wanted)
          : compare(asNumber(stored), asNumber(wanted)) || compareDigits(stored, wanted);
    return signs.includes(Math.sign(sign));
  };

const [atLeast, atMost] = [ordered(0, 1), ordered(-1, 0)];

const between: Test = (stored, wanted, isText) => {
  const [low, high] = [wanted].flat();
  return atLeast(stored, low, isText) && atMost(stored, high, isText);
};

const onText =
  (test: (text: string, part: string) => boolean): Test =>
  (stored, wanted, isText) =>
    isArray(stored) ? sameAsEach(stored, wanted, isText) : test(idText(stored), idText(wanted));

/** SQL's LIKE, without a RegExp: one made from a request could take exponential time. */
function isLike(text: string, pattern: string): boolean {
  const letters = Array.from(text);
  let ends = [0];
  for (const [sign, escaped] of pattern.matchAll(/\\(.)|./gsu)) {
    const [first = Infinity] = ends;
    const fits = (at: number) => sign === '_' || letters[at] === (escaped ?? sign);
    ends =
      sign === '%'
        ? Array.from({ length: letters.length + 1 - first }, (_, step) => first + step)
        : ends.flatMap((at) => (at < letters.length && fits(at) ? at + 1 : []));
  }
  return ends.includes(letters.length);
}

const unlessNull =
  (test: Test): Operator =>
  (stored, wanted, isText) =>
    isNull(stored) && wanted !== null ? null : test(stored, wanted, isText);

const operators: readonly (readonly [RegExp, Operator])[] = [
  [/^(eq|equals?|equalto|exact|is)$/, unlessNull(same)],
  [/^(has|hasevery)$/, unlessNull(sameAsEach)],
  [/^(in|oneof|anyof|hassome)$/, among],
  [/^(gt|greaterthan|after)$/, unlessNull(ordered(1))],
  [/^(gte|ge|greaterthanorequal(to)?)$/, unlessNull(atLeast)],
  [/^(lt|lessthan|before)$/, unlessNull(ordered(-1))],
  [/^(lte|le|lessthanorequal(to)?)$/, unlessNull(atMost)],
  [/^between$/, unlessNull(between)],
  [/^(contains|includes)$/, unlessNull(onText((text, part) => text.includes(part)))],
  [/^(starts|begins)with$/, unlessNull(onText((text, part) => text.startsWith(part)))],
  [/^endswith$/, unlessNull(onText((text, part) => text.endsWith(part)))],
  [/^like$/, unlessNull(onText(isLike))],
  [/^(is)?null$/, (stored, wanted) => isNull(stored) === wanted],
  [/^(attribute)?exists$/, (stored, wanted) => isNull(stored) !== wanted],
];

const each = (value: unknown, change: (text: string) => string): unknown =>
  isArray(value)
    ? value.map((it) => each(it, change))
    : typeof value === 'string'
      ? change(value)
      : value;

const changing =
  (change: (text: string) => string) =>
  (operator: Operator): Operator =>
  (stored, wanted, isText) =>
    operator(each(stored, change), each(wanted, change), isText);

export const ignoringCase = changing((text) => text.toLowerCase());

/** "10.50" is 10.5. */
export const asDecimals = changing((text) => text.replace(/\.0*$|(?<=\.\d*[1-9])0+$/, ''));

/** Hasura and Prisma leave SQL's null as it is. To the others, a null is unequal to any value. */
export const negation = (truth: Truth, isSql: boolean): Truth =>
  truth === null && isSql ? null : !truth;

/** Also their negations and case-blind forms: `_nin`, `notEqualTo`, `_ilike`, `containsIgnoreCase`. */
export function operatorNamed(name: string): Operator | undefined {
  const word = name
    .replaceAll('_', '')
    .toLowerCase()
    .replace(/^(ne|not)$/, 'neq');
  const exact = operators.find(([pattern]) => pattern.test(word))?.[1];
  if (exact || word.length > 30) return exact;
  const positive = /^n(?:ot)?(.+)/.exec(word)?.[1];
  const negated = positive && operatorNamed(positive);
  const isSql = /^_|^not(In)?$/.test(name);
  if (negated) return (...args) => negation(negated(...args), isSql);
  const cased = word.replace(/(ignorecase|insensitive|i)$|^i/, '');
  const operator = cased === word ? undefined : operatorNamed(cased);
  return operator && ignoringCase(operator);
}
