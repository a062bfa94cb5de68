// Tells the code of the running test from that of the others in its file, by their titles.
import { memoize } from '../../values/memo';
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

/** What the full title of a test at this node must match. Anything, outside all tests and groups. */
const titleAt = memoize((node: Node): RegExp => {
  const around = [node, ...ancestorsOf(node)].filter(isTitled).reverse();
  const [outermost, innermost] = [around[0], around.at(-1)];
  if (!outermost || !innermost) return /^/;
  // Only a helper's tests can be in groups that do not show here.
  const start = ancestorsOf(outermost).some(isFn) ? '(?:^| )' : '^';
  // A test of node:test may have tests inside it.
  const end = isGroup(innermost) ? '(?:$| )' : '(?:$| > )';
  return new RegExp(start + around.map(patternOf).join(JOINT) + end, 's');
});

/** Whether the node is, or is inside, a test or a group that the test of this title is not in. */
export const isOfOtherTest = (node: Node, title: string): boolean =>
  title !== '' && !titleAt(node).test(title);

export const declaresOtherTest = (node: Node, title: string): boolean =>
  isTitled(node) && isOfOtherTest(node, title);
