import { isArray, isFunction, isObject, isRegExp, read } from '../values/kinds';
import { blameCaller } from './call-site';
import { suggest } from './nearest';
import { show } from './show';

/** What a value must be, in words and as a test. */
export type Rule = readonly [description: string, accepts: (value: unknown) => boolean];

export const isCount = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0;
const isString = (value: unknown) => typeof value === 'string';

export const rules = {
  anything: ['anything', () => true],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  function: ['a function', isFunction],
  object: ['an object', isObject],
  text: ['a non-empty string', (value) => isString(value) && value !== ''],
  texts: ['an array of strings', (value) => isArray(value) && value.every(isString)],
  pattern: [
    'a string or a RegExp',
    (value) => (isString(value) && value !== '') || isRegExp(value),
  ],
  count: ['a whole number from 0', isCount],
  positive: [
    'a whole number from 1',
    (value) => value === Infinity || (isCount(value) && value > 0),
  ],
  milliseconds: [
    'a number of milliseconds',
    (value) => typeof value === 'number' && value >= 0 && value < 2 ** 31,
  ],
  status: [
    'an HTTP status from 200 to 599',
    (value) => isCount(value) && value >= 200 && value <= 599,
  ],
} satisfies Record<string, Rule>;

export function oneOf(...choices: readonly string[]): Rule {
  const accepts = (value: unknown) => choices.includes(value as string);
  return [`one of ${choices.map((choice) => `"${choice}"`).join(', ')}`, accepts];
}

/** A mistake in a call to `owner`, pointing at that call. */
export function usageError(owner: string, problem: string): TypeError {
  return blameCaller(new TypeError(`${owner}: ${problem}`));
}

export function checkValue(owner: string, name: string, value: unknown, rule: Rule): void {
  const [description, accepts] = rule;
  if (!accepts(value)) {
    throw usageError(owner, `${name} must be ${description}, but it is ${show(value, 60)}.`);
  }
}

/** Refuses unknown and ill-typed options. An option that is `undefined` counts as left out. */
export function checkOptions(owner: string, options: unknown, known: Record<string, Rule>): void {
  if (!isObject(options)) {
    throw usageError(owner, `expected an object of options, but got ${show(options, 60)}.`);
  }
  for (const name of Object.keys(options)) {
    const value = options[name];
    const rule = read(known, name) as Rule | undefined;
    if (!rule) {
      const advice = suggest(name, Object.keys(known), 'options');
      throw usageError(owner, `unknown option "${name}".${advice}`);
    }
    if (value !== undefined && !rule[1](value)) checkValue(owner, `"${name}"`, value, rule);
  }
}
