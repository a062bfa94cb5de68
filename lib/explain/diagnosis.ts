// The parts that the explanation of a miss is made of.
import type { Comparison } from '../messages/assertion';
import { few, indent, show, showDifference } from '../messages/show';
import { describeTarget } from '../mocks/match/target';
import type { Mock } from '../mocks/mock';
import type { PlainRequest } from '../protocol/plain-http/messages';
import type { Difference } from '../values/differences';
import { hideSecretAt } from '../secrets/in-logs';
import type { Cause } from './miss-finding';

export interface Diagnosis extends Cause {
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

function forLog({ path, expected, actual }: Difference, request: PlainRequest): Difference {
  const hide = (value: unknown) => hideSecretAt(String(path.at(-1)), value, request);
  return { path, expected: hide(expected), actual: hide(actual) };
}

export const listDifferences = (found: readonly Difference[], request: PlainRequest): string[] =>
  few(found, DIFFERENCES_LISTED, (it) => showDifference(forLog(it, request)));

/** The parts of a finding that its first difference gives. */
export function firstDifference([first]: readonly Difference[], request: PlainRequest) {
  if (!first) return {};
  const difference = forLog(first, request);
  const [expected, found] = [difference.expected, difference.actual].map((it) =>
    it === undefined ? undefined : show(it, 80),
  );
  return { path: first.path, expected, found, nearest: showDifference(difference) };
}
