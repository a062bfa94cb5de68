// Explains a miss of an operation that no mock is aimed at.
import { argumentsByPath } from '../documents/arguments';
import type { Operation } from '../documents/parse';
import { collectFields, rootFieldNames } from '../documents/selection';
import { byNearness, likelySlip } from '../messages/nearest';
import { few, indent, shorten, show } from '../messages/show';
import { documentDifference } from '../mocks/apollo/same-document';
import { contentOf, isAimedAt } from '../mocks/match/target';
import type { Mock } from '../mocks/mock';
import type { PendingOperation } from '../mocks/pending-operation';
import { differences } from '../values/differences';
import { type Diagnosis, listDifferences, listNearest, locate, MOCKS_LISTED } from './diagnosis';

const WRITTEN_ANOTHER_WAY =
  'it selects the same, but its order, fragments, directives or declared variables differ: ' +
  "give the mock the app's own document";

export function unknownOperation(mocks: readonly Mock[], pending: PendingOperation): Diagnosis {
  const code = 'no-mock';
  if (mocks.length === 0) return { code, headline: 'no mocks are registered.', details: [] };

  const { operation } = pending;
  const { name } = operation;
  const sought = name ?? rootFieldNames(operation).join(' ');
  const names = mocks.flatMap(({ target }) =>
    target.by === 'name' || target.by === 'field' ? target.key : [],
  );
  const slip = likelySlip(sought, new Set(names));
  const problem = name
    ? 'the name is unknown.'
    : `no "field" or "query" mock fits its selection of ${shorten(sought, 100)}.`;
  const isCompared = ({ target }: Mock) => name === undefined && target.by === 'content';
  return {
    code,
    headline: slip === undefined ? problem : `${problem} The nearest is "${slip}".`,
    details: [
      ...nearestDocuments(mocks.filter(isCompared), pending),
      ...nearestNames(
        mocks.filter((mock) => !isCompared(mock)),
        sought,
      ),
      ...confusedTarget(mocks, operation),
    ],
  };
}

function nearestNames(mocks: readonly Mock[], sought: string): string[] {
  if (mocks.length === 0) return [];
  const byKey = new Map(mocks.map((mock) => [String(mock.target.key), mock]));
  const nearest = byNearness(sought, byKey.keys());
  const entries = few(nearest, MOCKS_LISTED + 2, (key) => locate(byKey.get(key) as Mock));
  return [`Registered mocks, nearest first:\n${indent(entries.join('\n'))}`];
}

/** How the anonymous `query` mocks differ from the request: in their values, or else in their fields. */
function nearestDocuments(mocks: readonly Mock[], pending: PendingOperation): string[] {
  if (mocks.length === 0) return [];
  const { operation, variables, request } = pending;
  const sentWords = wordsOf(operation);
  const sentArguments = argumentsByPath(operation, variables);
  const byContent = new Map(mocks.map((mock) => [mock.target.key, mock]));
  const nearest = Array.from(byContent.values(), (mock) => {
    const mocked = mock.target.operation as Operation;
    const words = wordsOf(mocked);
    const shared = [...words].filter((word) => sentWords.has(word)).length;
    return { mock, mocked, distance: words.size + sentWords.size - 2 * shared };
  }).sort((one, other) => one.distance - other.distance);

  function linesOf({ mocked }: { mocked: Operation }): string[] {
    if (mocked.kind !== operation.kind)
      return [`it is a ${mocked.kind}, and this is a ${operation.kind}`];
    const found = [...argumentsByPath(mocked, variables)].flatMap(([field, uses]) => {
      const sent = sentArguments.get(field);
      if (sent?.length !== uses.length) return [];
      return uses
        .flatMap((args, index) => differences(args, sent[index]))
        .map((it) => ({ ...it, path: [...field.split('.'), ...it.path] }));
    });
    if (found.length > 0) return listDifferences(found, request);
    return [documentDifference(mocked, operation) ?? WRITTEN_ANOTHER_WAY];
  }
  return [listNearest(nearest, linesOf)];
}

const wordsOf = (operation: Operation) => new Set(contentOf(operation).split(/[\s(){},]+/));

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

export function droppedMock({ state, operation, variables }: PendingOperation): string[] {
  const dropped = state.dropped.findLast(({ target }) => isAimedAt(target, operation, variables));
  if (!dropped) return [];
  return [
    `The mock at ${dropped.site()} was dropped by the last setup() or reset().\n` +
      'Register mocks after those. If the previous test sent this request late, await it there.',
  ];
}
