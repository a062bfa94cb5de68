import type { Operation } from '../documents/parse';
import { collectFields, rootFieldNames } from '../documents/selection';
import type { Comparison } from '../messages/assertion';
import { byNearness, likelySlip } from '../messages/nearest';
import { few, indent, plural, shorten, show, showDifference } from '../messages/show';
import { operationLabel } from '../calls/graphql-recorder';
import { type Difference, differences } from '../values/differences';
import type { Dictionary } from '../values/kinds';
import type { PendingOperation } from '../mocks/pending-operation';
import { QueryMockError } from '../messages/query-mock-error';
import type { Mock } from '../mocks/mock';
import { HIDDEN, hideSecrets, withoutSecrets } from './secrets';
import { suggestMock, suggestResponse } from './suggest-mock';
import { whyVariableDiffers } from './variable-reasons';
import { Registry } from '../mocks/match/registry';
import { contentOf, describeTarget } from '../mocks/match/target';

interface Diagnosis {
  /** Completes "No mock for query X: …". */
  headline: string;
  details: string[];
  sides?: Comparison;
}

/** Why one mock that is aimed at the operation did not answer it. */
interface Verdict {
  mock: Mock;
  distance: number;
  /** The same for two mocks that went wrong in the same way. */
  fault: () => string;
  /** Put off, since only the nearest few of many mocks are shown. */
  explain(): Diagnosis;
}

const MOCKS_LISTED = 3;
const DIFFERENCES_LISTED = 5;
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
  const aimed = registry.aimedAt(operation, pending.variables);
  const { headline, details, sides } =
    aimed.length > 0 ? noneAccepts(aimed, pending) : unknownOperation(registry.visible, operation);

  const paragraphs = [
    `No mock for ${operationLabel(record)}: ${recorded && aimed.length === 0 ? recorded.headline : headline}`,
    [`Variables sent: ${show(variables, 200)}`, ...undeclaredVariables(pending)].join('\n'),
    ...(recorded?.details ?? []),
    ...details,
    ...(aimed.length > 0 ? [] : droppedMock(pending)),
    ...otherWays(pending),
    link || (aimed.length > 0 ? aimed : registry.visible).some((mock) => mock.response)
      ? `To answer this request, add to the mocks:\n\n${indent(suggestResponse(pending, variables))}`
      : `To answer this request, add:\n\n${indent(suggestMock(pending, variables))}`,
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
  const entries = few(verdicts, MOCKS_LISTED, (verdict) =>
    [locate(verdict.mock), indent(verdict.explain().details.join('\n'))].join('\n'),
  );
  const title = verdicts.length > 1 ? 'Nearest mocks' : 'Nearest mock';
  return {
    ...(verdicts[0] as Verdict).explain(),
    details: [`${title}:\n${indent(entries.join('\n'))}`],
  };
}

/** An array lists a mock once for each use, and the same fault is worth reading once. */
function isNoRepeat(): (verdict: Verdict) => boolean {
  const seen = new Set<string>();
  return ({ mock, fault }) => !mock.response || seen.size < seen.add(fault()).size;
}

const locate = (mock: Mock) => `${describeTarget(mock.target)} at ${mock.site()}`;

function judge(mock: Mock, pending: PendingOperation): Verdict {
  const { operation, variables } = pending;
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

  const sides = mock.matcher?.sides?.(variables, operation);
  const found = sides ? differences(sides.expected, sides.actual, 50) : [];
  const usedUp = mock.usesLeft === 0;
  if (sides && found.length > 0) {
    const distance =
      found.length - found.filter(differsOnlyInType).length / 2 + (usedUp ? 0.25 : 0);
    const fault = () => show(sides.expected, Infinity);
    return { mock, distance, fault, explain: () => variablesDiffer(found, sides, mock, pending) };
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

/** As 7 and "7" do: the likeliest slip of all. */
function differsOnlyInType({ expected, actual }: Difference): boolean {
  const asText = (value: unknown) =>
    typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
  return asText(expected) === asText(actual);
}

function variablesDiffer(
  found: Difference[],
  sides: Comparison,
  mock: Mock,
  { request, operation, link }: PendingOperation,
): Diagnosis {
  const hide = (value: unknown, key = '') =>
    (hideSecrets({ [key]: value }, request) as Dictionary)[key];
  const details = few(found, DIFFERENCES_LISTED, ({ path, expected, actual }) => {
    const key = String(path.at(-1));
    return showDifference({ path, expected: hide(expected, key), actual: hide(actual, key) });
  });
  // The reasons are about the wire, which a link does not have.
  const reasons = found
    .slice(0, link ? 0 : DIFFERENCES_LISTED)
    .flatMap((difference) => whyVariableDiffers(difference, mock, operation) ?? []);
  if (mock.usesLeft === 0) details.push('and it is used up');
  return {
    headline: 'the variables differ.',
    details: [...details, ...new Set(reasons)],
    sides: { expected: hide(sides.expected), actual: hide(sides.actual) },
  };
}

function unknownOperation(mocks: readonly Mock[], operation: Operation): Diagnosis {
  if (mocks.length === 0) return { headline: 'no mocks are registered.', details: [] };

  const { name } = operation;
  const sought = name ?? rootFieldNames(operation).join(' ');
  const byKey = new Map(mocks.map((mock) => [String(mock.target.key), mock]));
  const nearest = byNearness(name ?? contentOf(operation), byKey.keys());
  const entries = few(nearest, MOCKS_LISTED + 2, (key) => locate(byKey.get(key) as Mock));
  const names = mocks.flatMap(({ target }) =>
    target.by === 'name' || target.by === 'field' ? target.key : [],
  );
  const slip = likelySlip(sought, new Set(names));
  const problem = name
    ? 'the name is unknown.'
    : `no "field" or "query" mock fits its selection of ${shorten(sought, 100)}.`;
  return {
    headline: slip === undefined ? problem : `${problem} The nearest is "${slip}".`,
    details: [
      `Registered mocks, nearest first:\n${indent(entries.join('\n'))}`,
      ...confusedTarget(mocks, operation),
    ],
  };
}

/** An operation's name, a root field and an alias are easily taken for one another. */
function confusedTarget(mocks: readonly Mock[], operation: Operation): string[] {
  const fields = collectFields([operation.node.selectionSet], operation.document);
  const fieldFor = (key: string) =>
    [...fields].find(([alias, [{ name }]]) => key === alias || key === name.value)?.[1][0].name
      .value;
  for (const { target, site, response } of mocks.toReversed()) {
    if (response) continue;
    if (target.by !== 'name' && target.by !== 'field') continue;
    const field = fieldFor(target.key);
    const has = () => `The mock at ${site()} has ${target.by}: ${show(target.key)}`;
    if (field !== undefined && target.by === 'name') {
      return [
        `${has()}, which is a root field, not the operation's name. Write field: "${field}".`,
      ];
    }
    if (field !== undefined && field !== target.key) {
      return [`${has()}, which is an alias. Write field: "${field}".`];
    }
    if (target.by === 'field' && target.key === operation.name) {
      return [`${has()}, which is the operation's name. Write name: ${show(target.key)}.`];
    }
  }
  const isNamed = ({ target, response }: Mock) => target.by === 'name' && !response;
  return operation.name === undefined && mocks.some(isNamed)
    ? ['The operation has no name, so no "name" can match it. Name it, or use "field".']
    : [];
}

function droppedMock({ state, operation }: PendingOperation): string[] {
  const dropped = state.dropped.findLast(({ target }) => target.key === operation.name);
  if (!dropped) return [];
  return [
    `The mock at ${dropped.site()} was dropped by the last setup() or reset().\n` +
      'Register mocks after those. If the previous test sent this request late, await it there.',
  ];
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
