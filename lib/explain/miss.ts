import { operationLabel } from '../calls/graphql-recorder';
import { QueryMockError } from '../messages/query-mock-error';
import { escapeControls, few, indent, shorten, show } from '../messages/show';
import { Registry } from '../mocks/match/registry';
import type { PendingOperation } from '../mocks/pending-operation';
import { HIDDEN, hideSecrets, withoutSecrets } from '../secrets/in-logs';
import type { Dictionary } from '../values/kinds';
import type { Diagnosis } from './diagnosis';
import { missFinding } from './miss-finding';
import { noneAccepts } from './none-accepts';
import { showDocument } from './show-document';
import { sketchData } from './sketch-data';
import { type Shown, suggestMock, suggestResponse } from './suggest-mock';
import { droppedMock, unknownOperation } from './unknown-operation';

/** Says why no mock answered, which came nearest, and what to paste to fix it. */
export function explainMiss(pending: PendingOperation) {
  const { state, operation, request, link } = pending;
  const registry = new Registry(state.registry);
  for (const mock of link?.mocks ?? []) registry.add(mock);
  const recorded = state.recording?.explainMiss(pending, HIDDEN);
  const variables = hideSecrets(recorded?.variables ?? pending.variables, request) as Dictionary;
  const shown = { operation: recorded?.operation ?? operation, variables };
  const aimed = registry.aimedAt(operation, pending.variables);
  // The mock to paste goes by field where there is no name, or where the test's own mocks use `args`.
  const byField = !operation.name || aimed.some((mock) => mock.args);
  const diagnosis =
    aimed.length > 0 ? noneAccepts(aimed, pending) : unknownOperation(registry.visible, pending);
  const headline = recorded && aimed.length === 0 ? recorded.headline : diagnosis.headline;
  const details = [
    ...(recorded?.details ?? []),
    ...diagnosis.details,
    ...(aimed.length > 0 ? [] : droppedMock(pending)),
    ...otherWays(pending),
  ];

  const add = (data?: string) => `add:\n\n${indent(suggestMock(pending, shown, byField, data))}`;
  const addResponse = (data: string) =>
    `add to the mocks:\n\n${indent(suggestResponse(pending, variables, data))}`;
  const { fake, fill = true } = state.settings;
  const isApollos = link || (aimed.length > 0 ? aimed : registry.visible).some((it) => it.response);
  const cure = fake && fill ? add() : isApollos ? addResponse : add;
  return tellMiss(pending, { ...diagnosis, headline, details }, shown, cure);
}

/** `cure` completes "To answer this request, ". A function gets source code for whole data. */
export function tellMiss(
  pending: PendingOperation,
  diagnosis: Diagnosis,
  shown: Shown,
  cure: string | ((data: string) => string),
) {
  const { state, operation, record, request } = pending;
  const paragraphs = [
    `No mock for ${operationLabel(record)}: ${diagnosis.headline}`,
    ...(operation.name ? [] : showDocument(shown.operation, request)),
    [`Variables sent: ${show(shown.variables, 200)}`, ...undeclaredVariables(pending)].join('\n'),
    ...diagnosis.details,
  ];
  const tell = (ending: string) => {
    const text = [...paragraphs, `To answer this request, ${ending}`].join('\n\n');
    return escapeControls(withoutSecrets(text, request));
  };
  const message = tell(
    typeof cure === 'string' ? cure : cure(sketchData(shown, state.settings.fake)),
  );
  const withData = typeof cure === 'string' ? undefined : (data: string) => tell(cure(data));

  const error = Object.assign(new QueryMockError(message), diagnosis.sides);
  // Our own frames, and nock's, would only push the explanation off the screen.
  error.stack = `${error.name}: ${error.message}`;
  return { error, finding: { ...missFinding(operation, diagnosis, message), withData } };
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

function undeclaredVariables({ operation, variables }: PendingOperation): string[] {
  if (operation.document.text === '') return [];
  const declared = new Set(operation.node.variableDefinitions?.map((it) => it.variable.name.value));
  const extra = Object.keys(variables).filter((name) => !declared.has(name));
  const names = few(extra, 5, (name) => `$${shorten(name, 40)}`).join(', ');
  return names
    ? [`The operation does not declare ${names}, so a real server would not use it.`]
    : [];
}
