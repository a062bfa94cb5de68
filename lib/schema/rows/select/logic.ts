// AND, OR and NOT, over tests that may come out as SQL's null.
import type { Row } from '../../store/row';
import { negation, type Truth } from './operators';

export type Test = (row: Row) => Truth;

/** One test that gives `decisive` decides. Failing that, one that gives null does. */
const combining = (decisive: boolean) => (tests: readonly Test[]) => (row: Row) => {
  let truth: Truth = !decisive;
  for (const test of tests) {
    const own = test(row);
    if (own === decisive) return decisive;
    if (own === null) truth = null;
  }
  return truth;
};

export const all = combining(false);
const any = combining(true);

/** One operand. It is blank if it says nothing, as opposed to nothing that is understood. */
export interface Operand {
  tests: Test[];
  isBlank: boolean;
}

/** `key` is as the API spells it. To Hasura a blank operand is true, and Prisma leaves it out. */
export function logical(key: string, operands: readonly Operand[]): Test[] {
  const word = key.replace('_', '').toLowerCase();
  if (word === 'and') return operands.flatMap(({ tests }) => tests);
  if (word === 'or') {
    const counted = operands.filter(({ isBlank }) => !isBlank || key !== 'OR');
    const isAlways = counted.length > 0 && counted.every(({ tests }) => tests.length === 0);
    return isAlways ? [] : [any(counted.map(({ tests }) => all(tests)))];
  }
  return operands
    .filter(({ tests, isBlank }) => tests.length > 0 || (isBlank && key === '_not'))
    .map(({ tests }) => {
      const test = all(tests);
      return (row) => negation(test(row), key !== 'not');
    });
}
