import { rootFieldNames } from '../documents/selection';
import { block, LINE, show, showKey } from '../messages/show';
import { type Dictionary, holdsBytes } from '../values/kinds';
import type { PendingOperation } from '../mocks/pending-operation';
import { HIDDEN, hideSecrets } from './secrets';
import { sketchData } from './sketch-data';

const VARIABLES_ROOM = 600;

/** Source code for a mock that would answer the operation. `variables` has its secrets hidden. */
export function suggestMock(pending: PendingOperation, variables: Dictionary): string {
  const { operation } = pending;
  const [field = '__typename'] = rootFieldNames(operation, variables);
  const target = operation.name
    ? `name: ${show(operation.name, 200)}`
    : `field: ${show(field, 200)}`;
  const options = [target, ...variableOptions(variables)];
  const data = sketchData(pending, variables);

  if (operation.kind !== 'subscription') {
    return `queryMock.mockQuery(${block([...options, `data: ${data}`], 0)});`;
  }
  return `queryMock.mockSubscription(${block(options, LINE)}).next(${data});`;
}

/** The same as an item of Apollo's `mocks`, whose result no schema fills in. */
export function suggestResponse(pending: PendingOperation, variables: Dictionary): string {
  const { operation, link, request } = pending;
  const given = link ? hideSecrets(link.variables, request) : variables;
  const source = sourceOf(given, VARIABLES_ROOM);
  const query = `query: ${operation.name ?? ''}Document /* the app's own */`;
  const [inRequest, beside] =
    source !== undefined
      ? [Object.keys(variables).length > 0 ? [`variables: ${source}`] : [], []]
      : link?.predicate === 'variableMatcher'
        ? [[], ['variableMatcher: () => true']]
        : [['variables: () => true'], []];
  const result = block([`data: ${sketchData(pending, variables, false)}`], LINE - 12);
  const entries = [`request: ${block([query, ...inRequest], LINE)}`, ...beside];
  return block([...entries, `result: ${result}`], 0);
}

/** Nothing for a value that is secret, binary or long. */
function sourceOf(value: unknown, room: number): string | undefined {
  const source = show(value, room);
  const whole = source === show(value, 2 * VARIABLES_ROOM) && source.length <= room;
  return whole && !source.includes(HIDDEN) && !holdsBytes(value) ? source : undefined;
}

/** Variables that are secret, binary or long are ignored, so that the mock still matches. */
function variableOptions(variables: Dictionary): string[] {
  const entries = Object.entries(variables);
  if (entries.length > 20 || entries.some(([name]) => name.length > 100)) return [];
  const kept: string[] = [];
  const ignored: string[] = [];
  let room = VARIABLES_ROOM;
  for (const [name, value] of entries) {
    const source = sourceOf(value, room);
    if (source === undefined) ignored.push(name);
    else {
      kept.push(`${showKey(name)}: ${source}`);
      room -= source.length;
    }
  }
  if (kept.length === 0) return [];
  const ignoring = `ignoreThesePropertiesInVariables: ${show(ignored, Infinity)}`;
  return [`variables: ${block(kept, LINE)}`, ...(ignored.length > 0 ? [ignoring] : [])];
}
