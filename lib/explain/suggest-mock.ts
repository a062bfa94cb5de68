import type { SelectionSetNode } from 'graphql';
import {
  collectFields,
  type Fragment,
  rootFieldNames,
  scopeOf,
  subSelections,
} from '../documents/selection';
import { indent, shorten, show, showKey } from '../messages/show';
import { type Dictionary, holdsBytes } from '../values/kinds';
import type { PendingOperation } from '../mocks/pending-operation';
import { HIDDEN } from './secrets';

const LINE = 72;
const FIELDS_SHOWN = 40;
const VARIABLES_ROOM = 600;

/** Source code for a mock that would answer the operation. `variables` has its secrets hidden. */
export function suggestMock(pending: PendingOperation, variables: Dictionary): string {
  const { operation } = pending;
  const [field = '__typename'] = rootFieldNames(operation, variables);
  const target = operation.name
    ? `name: ${show(operation.name, 200)}`
    : `field: ${show(field, 200)}`;
  const options = [target, ...variableOptions(variables)];
  const data = skeleton(pending);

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

/** The selection as data. A schema shows what is a list; without one, each leaf is null. */
function skeleton({ operation, variables: sent, state }: PendingOperation): string {
  const { fake } = state.settings;
  const scope = scopeOf(operation, sent);
  let budget = FIELDS_SHOWN;

  function sketch(sets: SelectionSetNode[], typeName: string | undefined, depth: number): string {
    const entries: string[] = [];
    // A client leaves out a fragment's fields unless `__typename` fits it.
    const conditions: string[] = [];
    const enter = ({ typeCondition }: Fragment) =>
      !typeCondition || conditions.push(typeCondition) > 0;
    for (const [key, nodes] of collectFields(sets, { ...scope, enter })) {
      if (fake && key === '__typename') continue;
      if (budget-- <= 0 || depth > 8) {
        entries.push('/* … */');
        break;
      }
      const shape = fake?.shapeOf(typeName, nodes[0].name.value);
      const below = subSelections(nodes);
      const typename = key === '__typename' ? conditions[0] : undefined;
      const leaf = fake ? 'undefined' : show(typename ?? null);
      const value = below.length > 0 ? sketch(below, shape?.typeName, depth + 1) : leaf;
      const lists = below.length > 0 ? (shape?.lists ?? 0) : 0;
      entries.push(
        `${showKey(shorten(key, 100))}: ${'['.repeat(lists)}${value}${']'.repeat(lists)}`,
      );
    }
    return block(entries, LINE - 2 * depth);
  }

  return sketch([operation.node.selectionSet], fake?.rootName(operation.kind), 1);
}

function block(entries: string[], room: number): string {
  if (entries.length === 0) return '{}';
  const line = `{ ${entries.join(', ')} }`;
  if (line.length <= room && !line.includes('\n')) return line;
  const lines = entries.map((entry) => (entry.startsWith('/*') ? entry : `${entry},`));
  return `{\n${indent(lines.join('\n'))}\n}`;
}
