// Tells the code of the running test from that of the others in its file, by their titles.
import {
  ancestorsOf,
  type Call,
  headOf,
  isCall,
  isFn,
  isMember,
  nameOf,
  type Node,
  textOf,
} from './syntax';

/** What runners put between the titles of a group and its test. */
const JOINT = '(?: | > | › )';

const isGroup = ({ callee }: Call) =>
  [nameOf(headOf(callee)), nameOf(callee)].some((it) => /^(f?describe|context|suite)$/.test(it));

/** A call that declares a test, or a group of them. */
function isTitled(node: Node): node is Call {
  if (!isCall(node) || !node.arguments.slice(1).some(isFn)) return false;
  const names = [nameOf(headOf(node.callee)), nameOf(node.callee)];
  return isGroup(node) || names.some((it) => /^(f?it|test|specify)$/.test(it));
}

/** The rows that a test is declared for, as in `it.each(rows)(title, …)`. */
export function tableOf({ callee }: Call): Node | undefined {
  const isEach =
    isCall(callee) && isMember(callee.callee) && /^(each|for)$/.test(nameOf(callee.callee));
  return isEach ? callee.arguments[0] : undefined;
}

function patternOf(call: Call): string {
  const isTemplate = tableOf(call) ?? call.callee.type === 'TaggedTemplateExpression';
  const title = textOf(call.arguments[0]);
  if (title === undefined) return '.*';
  const parts = isTemplate ? title.split(/%.|\$[\w.#$]+/) : [title];
  return parts.map((it) => it.replace(/[^\w ]/g, '\\$&')).join('.*');
}

/** Whether the node is, or is inside, a test or a group that the test of this title is not in. */
export function isOfOtherTest(node: Node, title: string): boolean {
  const around = [node, ...ancestorsOf(node)].filter(isTitled).reverse();
  const innermost = around.at(-1);
  if (!innermost || title === '') return false;
  // A test of node:test may have tests inside it.
  const end = isGroup(innermost) ? '(?:$| )' : '(?:$| > )';
  const pattern = around.map(patternOf).join(JOINT);
  // Only a helper's tests can be in groups that do not show here.
  const isInHelper = ancestorsOf(around[0] as Call).some(isFn);
  return !new RegExp(`${isInHelper ? '(?:^| )' : '^'}${pattern}${end}`, 's').test(title);
}

export const declaresOtherTest = (node: Node, title: string): boolean =>
  isTitled(node) && isOfOtherTest(node, title);
