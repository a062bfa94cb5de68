// Explains a miss of an operation that some mocks are aimed at.
import type { Comparison } from '../messages/assertion';
import { plural, show } from '../messages/show';
import type { Mock } from '../mocks/mock';
import type { PendingOperation } from '../mocks/pending-operation';
import { hideSecrets } from '../secrets/in-logs';
import { type Difference, differences } from '../values/differences';
import {
  type Diagnosis,
  DIFFERENCES_LISTED,
  firstDifference,
  listDifferences,
  listNearest,
} from './diagnosis';
import type { Cause } from './miss-finding';
import { whyArgumentDiffers, whyVariableDiffers } from './variable-reasons';

/** Why one mock that is aimed at the operation did not answer it. */
interface Verdict {
  mock: Mock;
  distance: number;
  /** The same for two mocks that went wrong in the same way. */
  fault: () => string;
  /** Put off, since only the nearest few of many mocks are shown. */
  explain(): Diagnosis;
}

const STRICTER_THAN_JSON =
  'is the same as JSON, but Apollo compares the values themselves. A Date is not its text, a File\n' +
  'is only itself, and a matcher such as expect.any() fits nothing.';

export function noneAccepts(mocks: Mock[], pending: PendingOperation): Diagnosis {
  const verdicts = mocks
    .map((mock) => judge(mock, pending))
    .sort((a, b) => a.distance - b.distance)
    .filter(isNoRepeat());
  return {
    ...(verdicts[0] as Verdict).explain(),
    details: [listNearest(verdicts, (verdict) => verdict.explain().details)],
  };
}

/** An array lists a mock once for each use, and the same fault is worth reading once. */
function isNoRepeat(): (verdict: Verdict) => boolean {
  const seen = new Set<string>();
  return ({ mock, fault }) => !mock.response || seen.size < seen.add(fault()).size;
}

function judge(mock: Mock, pending: PendingOperation): Verdict {
  const { operation, variables, request } = pending;
  const verdict = (distance: number, cause: Cause, headline: string, detail: string): Verdict => ({
    mock,
    distance,
    fault: () => detail,
    explain: () => ({ ...cause, headline, details: [detail] }),
  });
  const { kind = operation.kind } = mock.target;
  if (kind !== operation.kind) {
    return verdict(
      1000,
      { code: 'kind-differs', expected: kind, found: operation.kind },
      `its mock is for a ${kind}.`,
      `answers only a ${kind}, and this is a ${operation.kind}`,
    );
  }

  const objection = mock.objection?.(operation);
  if (objection)
    return verdict(
      500,
      { code: 'document-differs', nearest: objection },
      'the document differs.',
      objection,
    );

  const usedUp = mock.usesLeft === 0;
  const differing = (
    mismatch: Mismatch,
    what: 'arguments' | 'variables',
    reasons: () => string[],
  ): Verdict => ({
    mock,
    distance: mismatch.distance + (usedUp ? 0.25 : 0),
    fault: () => show(mismatch.sides.expected, Infinity),
    explain: () => ({
      code: `${what}-differ`,
      ...firstDifference(mismatch.found, request),
      headline: `the ${what} differ.`,
      details: [
        ...listDifferences(mismatch.found, request),
        ...(usedUp ? ['and it is used up'] : []),
        ...new Set(reasons()),
      ],
      sides: hideSecrets(mismatch.sides, request) as Comparison,
    }),
  });

  const ofArguments = smallestMismatch([
    ...(mock.args?.sides(variables, operation).values() ?? []),
  ]);
  if (ofArguments) {
    return differing(ofArguments, 'arguments', () =>
      ofArguments.found.flatMap((it) => whyArgumentDiffers(it, pending) ?? []),
    );
  }
  const sides = mock.matcher?.sides?.(variables, operation);
  const ofVariables = sides && smallestMismatch([sides]);
  if (ofVariables) {
    // The reasons are about the wire, which a link does not have.
    const explained = ofVariables.found.slice(0, pending.link ? 0 : DIFFERENCES_LISTED);
    return differing(ofVariables, 'variables', () =>
      explained.flatMap((it) => whyVariableDiffers(it, mock, operation) ?? []),
    );
  }
  if (!usedUp && sides && pending.link) {
    const nearest = 'it is the same as JSON, but not as the values themselves';
    return verdict(
      0.9,
      { code: 'variables-differ', nearest },
      'Apollo does not take it for the same request.',
      STRICTER_THAN_JSON,
    );
  }
  if (!usedUp) {
    const { predicate = 'a matcher' } = mock.matcher ?? {};
    const nearest = `${predicate} returned false`;
    return verdict(
      0.9,
      { code: 'variables-differ', nearest },
      `${predicate} refused the variables.`,
      nearest,
    );
  }
  const advice = forMoreUses(mock, pending);
  return verdict(
    0,
    { code: 'used-up', remedy: `Find why the app sends it again, or ${advice}` },
    'its mock is used up.',
    `used up after ${plural(mock.uses, 'call')}: ${advice}`,
  );
}

function forMoreUses(mock: Mock, { link }: PendingOperation): string {
  if (!mock.response) return 'raise "times", or leave out "times" and "persist" for any number';
  // Only the mocks of its own array are up to the installed Apollo.
  const lacksIt = link?.mocks.includes(mock) && link.unsupported.includes('maxUsageCount');
  return lacksIt ? 'list the mock again' : 'raise "maxUsageCount", or list the mock again';
}

interface Mismatch {
  sides: Comparison;
  found: Difference[];
  distance: number;
}

/** Nothing if one of the pairs fits. */
function smallestMismatch(pairs: readonly Comparison[]): Mismatch | undefined {
  const [smallest] = pairs
    .map((sides) => {
      const found = differences(sides.expected, sides.actual, 50);
      return { sides, found, distance: found.length - found.filter(differsOnlyInType).length / 2 };
    })
    .sort((one, other) => one.distance - other.distance);
  return smallest?.found.length ? smallest : undefined;
}

/** As 7 and "7" do: the likeliest slip of all. */
function differsOnlyInType({ expected, actual }: Difference): boolean {
  const asText = (value: unknown) =>
    typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
  return asText(expected) === asText(actual);
}
