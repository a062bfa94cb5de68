// The comparisons of Hasura, Prisma, PostGraphile, Linear, Amplify and their like, by name.
import { isArray } from '../../../values/kinds';
import { asNumber, compare, compareDigits, idText, instantOf } from '../../store/row';

export type Operator = (stored: unknown, wanted: unknown) => boolean;

const isNull = (value: unknown) => value === null || value === undefined;

const same: Operator = (stored, wanted) => {
  if (isNull(stored) || isNull(wanted)) return isNull(stored) && isNull(wanted);
  if (isArray(stored)) return [wanted].flat().every((one) => stored.some((it) => same(it, one)));
  return idText(instantOf(stored) ?? stored) === idText(instantOf(wanted) ?? wanted);
};

const among: Operator = (stored, wanted) => [wanted].flat().some((it) => same(stored, it));

const ordered =
  (...signs: number[]): Operator =>
  (stored, wanted) => {
    const [one, other] = [instantOf(stored), instantOf(wanted)];
    const sign =
      one === undefined || other === undefined
        ? compare(asNumber(stored), asNumber(wanted)) || compareDigits(stored, wanted)
        : one - other;
    return !isNull(stored) && signs.includes(Math.sign(sign));
  };

const [atLeast, atMost] = [ordered(0, 1), ordered(-1, 0)];

const between: Operator = (stored, wanted) => {
  const [low, high] = [wanted].flat();
  return atLeast(stored, low) && atMost(stored, high);
};

const onText =
  (test: (text: string, part: string) => boolean): Operator =>
  (stored, wanted) =>
    isArray(stored)
      ? same(stored, wanted)
      : !isNull(stored) && test(idText(stored), idText(wanted));

/** SQL's LIKE, without a RegExp: one made from a request could take exponential time. */
function isLike(text: string, pattern: string): boolean {
  let ends = [0];
  for (const sign of pattern) {
    const [first = Infinity] = ends;
    ends =
      sign === '%'
        ? Array.from({ length: text.length + 1 - first }, (_, step) => first + step)
        : ends.flatMap((at) =>
            text.startsWith(sign, at)
              ? at + sign.length
              : sign === '_' && at < text.length
                ? at + 1
                : [],
          );
  }
  return ends.includes(text.length);
}

const operators: readonly (readonly [RegExp, Operator])[] = [
  [/^(eq|equals?|equalto|exact|is|has|hasevery)$/, same],
  [/^(in|oneof|anyof|hassome)$/, among],
  [/^(gt|greaterthan|after)$/, ordered(1)],
  [/^(gte|ge|greaterthanorequal(to)?)$/, atLeast],
  [/^(lt|lessthan|before)$/, ordered(-1)],
  [/^(lte|le|lessthanorequal(to)?)$/, atMost],
  [/^between$/, between],
  [/^(contains|includes)$/, onText((text, part) => text.includes(part))],
  [/^(starts|begins)with$/, onText((text, part) => text.startsWith(part))],
  [/^endswith$/, onText((text, part) => text.endsWith(part))],
  [/^like$/, onText(isLike)],
  [/^(is)?null$/, (stored, wanted) => isNull(stored) === wanted],
  [/^(attribute)?exists$/, (stored, wanted) => isNull(stored) !== wanted],
];

const lower = (value: unknown): unknown =>
  isArray(value) ? value.map(lower) : typeof value === 'string' ? value.toLowerCase() : value;

export const ignoringCase =
  (operator: Operator): Operator =>
  (stored, wanted) =>
    operator(lower(stored), lower(wanted));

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
  if (negated) return (stored, wanted) => !negated(stored, wanted);
  const cased = word.replace(/(ignorecase|insensitive|i)$|^i/, '');
  const operator = cased === word ? undefined : operatorNamed(cased);
  return operator && ignoringCase(operator);
}
