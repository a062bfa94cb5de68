import type { Comparison } from '../messages/assertion';
import { few, indent, plural, shorten, show } from '../messages/show';
import { operationLabel } from '../calls/graphql-recorder';
import { type Difference, differences } from '../values/differences';
import type { Dictionary } from '../values/kinds';
import type { PendingOperation } from '../mocks/pending-operation';
import { QueryMockError } from '../messages/query-mock-error';
import type { Mock } from '../mocks/mock';
import { type Diagnosis, DIFFERENCES_LISTED, listDifferences, listNearest } from './diagnosis';
import { HIDDEN, hideSecrets, withoutSecrets } from './secrets';
import { showDocument } from './show-document';
import { suggestMock, suggestResponse } from './suggest-mock';
import { droppedMock, unknownOperation } from './unknown-operation';
import { whyArgumentDiffers, whyVariableDiffers } from './variable-reasons';
import { Registry } from '../mocks/match/registry';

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

/** Says why no mock answered, which came nearest, and what to paste to fix it. */
export function explainMiss(pending: PendingOperation): QueryMockError {
  const { state, operation, record, request, link } = pending;
  const registry = new Registry(state.registry);
  for (const mock of link?.mocks ?? []) registry.add(mock);
  const recorded = state.recording?.explainMiss(pending, HIDDEN);
  const variables = hideSecrets(recorded?.variables ?? pending.variables, request) as Dictionary;
  const shown = { operation: recorded?.operation ?? operation, variables };
  const aimed = registry.aimedAt(operation, pending.variables);
  // The mock to paste goes by field where there is no name, or where the test's own mocks use `args`.
  const byField = !operation.name || aimed.some((mock) => mock.args);
  const { headline, details, sides } =
    aimed.length > 0 ? noneAccepts(aimed, pending) : unknownOperation(registry.visible, pending);

  const paragraphs = [
    `No mock for ${operationLabel(record)}: ${recorded && aimed.length === 0 ? recorded.headline : headline}`,
    ...(operation.name ? [] : showDocument(shown.operation, request)),
    [`Variables sent: ${show(variables, 200)}`, ...undeclaredVariables(pending)].join('\n'),
    ...(recorded?.details ?? []),
    ...details,
    ...(aimed.length > 0 ? [] : droppedMock(pending)),
    ...otherWays(pending),
    link || (aimed.length > 0 ? aimed : registry.visible).some((mock) => mock.response)
      ? `To answer this request, add to the mocks:\n\n${indent(suggestResponse(pending, variables))}`
      : `To answer this request, add:\n\n${indent(suggestMock(pending, shown, byField))}`,
  ];
  const error = new QueryMockError(withoutSecrets(paragraphs.join('\n\n'), request));
  // Our own frames, and nock's, would only push the explanation off the screen.
  error.stack = `${error.name}: ${error.message}`;
  return Object.assign(error, sides);
}

/** What the test may have counted on to answer without a mock. */
function otherWays({ state }: PendingOperation): string[] {
  if (state.recording) return [];
  if (state.droppedRecording)
    return ['The last setup() or reset() ended a recording. Call useRecording() after those.'];
  return state.settings.fake?.db
    ? ['For the rows to answer what has no mock, give the QueryMock autoMock: true.']
    : [];
}

function noneAccepts(mocks: Mock[], pending: PendingOperation): Diagnosis {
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
  const verdict = (distance: number, headline: string, detail: string): Verdict => ({
    mock,
    distance,
    fault: () => detail,
    explain: () => ({ headline, details: [detail] }),
  });
  const { kind = operation.kind } = mock.target;
  if (kind !== operation.kind) {
    return verdict(
      1000,
      `its mock is for a ${kind}.`,
      `answers only a ${kind}, and this is a ${operation.kind}`,
    );
  }

  const objection = mock.objection?.(operation);
  if (objection) return verdict(500, 'the document differs.', objection);

  const usedUp = mock.usesLeft === 0;
  const differing = (mismatch: Mismatch, headline: string, reasons: () => string[]): Verdict => ({
    mock,
    distance: mismatch.distance + (usedUp ? 0.25 : 0),
    fault: () => show(mismatch.sides.expected, Infinity),
    explain: () => ({
      headline,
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
    return differing(ofArguments, 'the arguments differ.', () =>
      ofArguments.found.flatMap((it) => whyArgumentDiffers(it, pending) ?? []),
    );
  }
  const sides = mock.matcher?.sides?.(variables, operation);
  const ofVariables = sides && smallestMismatch([sides]);
  if (ofVariables) {
    // The reasons are about the wire, which a link does not have.
    const explained = ofVariables.found.slice(0, pending.link ? 0 : DIFFERENCES_LISTED);
    return differing(ofVariables, 'the variables differ.', () =>
      explained.flatMap((it) => whyVariableDiffers(it, mock, operation) ?? []),
    );
  }
  if (!usedUp && sides && pending.link) {
    return verdict(0.9, 'Apollo does not take it for the same request.', STRICTER_THAN_JSON);
  }
  if (!usedUp) {
    const { predicate = 'a matcher' } = mock.matcher ?? {};
    return verdict(0.9, `${predicate} refused the variables.`, `${predicate} returned false`);
  }
  const advice = mock.response
    ? 'raise "maxUsageCount", or list the mock again'
    : 'raise "times", or leave out "times" and "persist" for any number';
  return verdict(
    0,
    'its mock is used up.',
    `used up after ${plural(mock.uses, 'call')}: ${advice}`,
  );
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

function undeclaredVariables({ operation, variables }: PendingOperation): string[] {
  if (operation.document.text === '') return [];
  const declared = new Set(operation.node.variableDefinitions?.map((it) => it.variable.name.value));
  const extra = Object.keys(variables).filter((name) => !declared.has(name));
  const names = few(extra, 5, (name) => `$${shorten(name, 40)}`).join(', ');
  return names
    ? [`The operation does not declare ${names}, so a real server would not use it.`]
    : [];
}
