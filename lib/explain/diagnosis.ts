// The parts that the explanation of a miss is made of.
import type { Comparison } from '../messages/assertion';
import { few, indent, showDifference } from '../messages/show';
import { describeTarget } from '../mocks/match/target';
import type { Mock } from '../mocks/mock';
import type { PlainRequest } from '../protocol/plain-http/messages';
import type { Difference } from '../values/differences';
import { hideSecretAt } from './secrets';

export interface Diagnosis {
  /** Completes "No mock for query X: …". */
  headline: string;
  details: string[];
  sides?: Comparison;
}

export const MOCKS_LISTED = 3;
export const DIFFERENCES_LISTED = 5;

export const locate = (mock: Mock): string => `${describeTarget(mock.target)} at ${mock.site()}`;

/** The first few mocks, each with the lines that say how it differs. */
export function listNearest<T extends { mock: Mock }>(
  nearest: readonly T[],
  linesOf: (item: T) => string[],
): string {
  const entries = few(
    nearest,
    MOCKS_LISTED,
    (item) => `${locate(item.mock)}\n${indent(linesOf(item).join('\n'))}`,
  );
  return `Nearest ${nearest.length > 1 ? 'mocks' : 'mock'}:\n${indent(entries.join('\n'))}`;
}

export function listDifferences(found: readonly Difference[], request: PlainRequest): string[] {
  return few(found, DIFFERENCES_LISTED, ({ path, expected, actual }) => {
    const hide = (value: unknown) => hideSecretAt(String(path.at(-1)), value, request);
    return showDifference({ path, expected: hide(expected), actual: hide(actual) });
  });
}
