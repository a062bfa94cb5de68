import { rootFieldNames } from '../documents/selection';
import { block, LINE, show, showKey } from '../messages/show';
import { type Dictionary, holdsBytes } from '../values/kinds';
import type { PendingOperation } from '../mocks/pending-operation';
import { HIDDEN } from './secrets';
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

/** Variables that are secret, binary or long are ignored, so that the mock still matches. */
function variableOptions(variables: Dictionary): string[] {
  const entries = Object.entries(variables);
  if (entries.length > 20 || entries.some(([name]) => name.length > 100)) return [];
  const kept: string[] = [];
  const ignored: string[] = [];
  let room = VARIABLES_ROOM;
  for (const [name, value] of entries) {
    const source = show(value, room);
    const whole = source === show(value, 2 * VARIABLES_ROOM) && source.length <= room;
    if (!whole || source.includes(HIDDEN) || holdsBytes(value)) ignored.push(name);
    else {
      kept.push(`${showKey(name)}: ${source}`);
      room -= source.length;
    }
  }
  if (kept.length === 0) return [];
  const ignoring = `ignoreThesePropertiesInVariables: ${show(ignored, Infinity)}`;
  return [`variables: ${block(kept, LINE)}`, ...(ignored.length > 0 ? [ignoring] : [])];
}
