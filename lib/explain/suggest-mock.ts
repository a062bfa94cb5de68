import { argumentsByPath, rootFields } from '../documents/arguments';
import type { Operation } from '../documents/parse';
import { usedVariables } from '../documents/selection';
import { block, LINE, show, showKey } from '../messages/show';
import { type Dictionary, holdsBytes } from '../values/kinds';
import { canonical } from '../values/json';
import { argumentsKey } from '../mocks/match/arguments';
import type { Mock } from '../mocks/mock';
import type { Link, PendingOperation } from '../mocks/pending-operation';
import type { PlainRequest } from '../protocol/plain-http/messages';
import { HIDDEN, hideSecrets } from '../secrets/in-logs';

const VARIABLES_ROOM = 600;
const DOCUMENT_ROOM = 2000;

/** The request, with the secrets hidden that are known by their names. */
export interface Shown {
  operation: Operation;
  variables: Dictionary;
}

/** Source code for a mock that would answer the operation. Without `data`, a schema fills it in. */
export function suggestMock(
  pending: PendingOperation,
  shown: Shown,
  byField: boolean,
  data?: string,
): string {
  const { operation, variables } = shown;
  const options = byField
    ? (documentOptions(pending, shown) ?? fieldOptions(shown, pending.request))
    : [`name: ${show(operation.name, 200)}`, ...valueOptions({ variables })];

  if (operation.kind === 'subscription')
    return `queryMock.mockSubscription(${block(options, LINE)}).next(${data ?? '{}'});`;
  const config = data ? block([...options, `data: ${data}`], 0) : block(options, Infinity);
  return `queryMock.mockQuery(${config});`;
}

/** The same as an item of Apollo's `mocks`, whose result no schema fills in. */
export function suggestResponse(pending: PendingOperation, variables: Dictionary, data: string) {
  const { operation, link, request } = pending;
  const given = link ? hideSecrets(link.variables, request) : variables;
  const source = sourceOf(given, VARIABLES_ROOM);
  const query = `query: ${operation.name ?? ''}Document /* the app's own */`;
  const [inRequest, beside] =
    source === undefined
      ? anyVariables(link)
      : [Object.keys(variables).length > 0 ? [`variables: ${source}`] : [], []];
  const result = block([`data: ${data}`], LINE - 12);
  const entries = [`request: ${block([query, ...inRequest], LINE)}`, ...beside];
  return block([...entries, `result: ${result}`], 0);
}

/** For variables that cannot be shown: what goes inside `request`, and what goes beside it. */
function anyVariables(link: Link | undefined): [string[], string[]] {
  if (link?.predicate !== 'variableMatcher') return [['variables: () => true'], []];
  return link.unsupported.includes('variableMatcher')
    ? [['variables: { /* as the app sends them */ }'], []]
    : [[], ['variableMatcher: () => true']];
}

/** Nothing for a value that is secret, binary or long. */
function sourceOf(value: unknown, room: number): string | undefined {
  const source = show(value, room);
  const whole = source === show(value, 2 * VARIABLES_ROOM) && source.length <= room;
  return whole && !source.includes(HIDDEN) && !holdsBytes(value) ? source : undefined;
}

/**
 * The whole document as `query`, if an anonymous `query` mock has the same root fields and differs
 * only in nested arguments. A pasted `field` mock would answer that mock's requests too.
 */
function documentOptions({ state, operation, variables, request }: PendingOperation, shown: Shown) {
  if (operation.name) return undefined;
  const rootsOf = (it: Operation) =>
    canonical(rootFields(it, variables).map(({ name, args }) => [name, args]));
  const [roots, all] = [rootsOf(operation), argumentsKey(operation, variables)];
  const differsFurtherDown = ({ target: { by, operation: mocked } }: Mock) =>
    by === 'content' &&
    mocked &&
    rootsOf(mocked) === roots &&
    argumentsKey(mocked, variables) !== all;
  if (!state.registry.visible.some(differsFurtherDown)) return undefined;

  const { text } = shown.operation.document;
  const written = hideSecrets([...argumentsByPath(shown.operation, {}).values()], request);
  // A template would change an escape, and the indentation of a block string.
  const isWritable = text.length <= DOCUMENT_ROOM && !/[`\\]|\$\{|"""/.test(text);
  if (!isWritable || JSON.stringify(written).includes(HIDDEN)) return undefined;
  return [`query: \`${text}\``, ...valueOptions({ variables: shown.variables })];
}

function fieldOptions({ operation, variables }: Shown, request: PlainRequest): string[] {
  const roots = rootFields(operation, variables).filter(({ name }) => name !== '__typename');
  const root = roots.find(({ args }) => Object.keys(args).length > 0) ?? roots[0];
  const inArguments = new Set(root?.node.arguments?.flatMap((it) => [...usedVariables(it)]));
  // `variables` is compared whole, so it has all of them or is left out.
  const hasOthers = Object.keys(variables).some((name) => !inArguments.has(name));
  const args = hideSecrets(root?.args ?? {}, request) as Dictionary;
  return [
    `field: ${show(root?.name ?? '__typename', 200)}`,
    ...valueOptions({ args, variables: hasOthers ? variables : {} }),
  ];
}

/** Values that are secret, binary or long are ignored, so that the mock still matches. */
function valueOptions(options: Record<string, Dictionary>): string[] {
  const lines: string[] = [];
  const ignored = new Set<string>();
  for (const [option, values] of Object.entries(options)) {
    const { kept, leftOut } = writable(values);
    if (kept.length === 0) continue;
    lines.push(`${option}: ${block(kept, LINE)}`);
    for (const name of leftOut) ignored.add(name);
  }
  const ignoring = `ignoreThesePropertiesInVariables: ${show([...ignored], Infinity)}`;
  return ignored.size > 0 ? [...lines, ignoring] : lines;
}

function writable(values: Dictionary): { kept: string[]; leftOut: string[] } {
  const entries = Object.entries(values);
  const [kept, leftOut]: [string[], string[]] = [[], []];
  if (entries.length > 20 || entries.some(([name]) => name.length > 100)) return { kept, leftOut };
  let room = VARIABLES_ROOM;
  for (const [name, value] of entries) {
    const source = sourceOf(value, room);
    if (source === undefined) leftOut.push(name);
    else {
      kept.push(`${showKey(name)}: ${source}`);
      room -= source.length;
    }
  }
  return { kept, leftOut };
}
