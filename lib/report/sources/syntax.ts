// Small questions about Babel's nodes.
import type * as ast from '@babel/types';

export type Node = (Exclude<ast.Node, ast.ExpressionStatement> | LazyStatement) & { parent?: Node };
/** Holds a function until `expressionOf` first reads it. A getter would take far more memory. */
export interface LazyStatement extends Omit<ast.ExpressionStatement, 'expression'> {
  expression: Node | ((statement: LazyStatement) => Node);
}
export type Literal = ast.ObjectExpression & Node;
export type Property = (ast.ObjectProperty | ast.ObjectMethod) & Node;
export type Fn = ast.Function & Node;
export type Call = (ast.CallExpression | ast.OptionalCallExpression | ast.NewExpression) & Node;
export type Member = (ast.MemberExpression | ast.OptionalMemberExpression) & Node;

export const isCall = (node: Node): node is Call =>
  node.type === 'CallExpression' ||
  node.type === 'OptionalCallExpression' ||
  node.type === 'NewExpression';

export const isMember = (node: Node): node is Member =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';

export const isFn = (node: Node): node is Fn => 'params' in node && 'body' in node;

export const startOf = (node: Node): number => node.start ?? 0;
export const endOf = (node: Node): number => node.end ?? 0;
export const parentOf = (node: Node): Node | undefined => node.parent;

export const expressionOf = (statement: LazyStatement): Node =>
  typeof statement.expression === 'function'
    ? statement.expression(statement)
    : statement.expression;

const isNode = (value: unknown): value is Node =>
  typeof value === 'object' && value !== null && 'type' in value;

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  // The commonest leaves and the longest lists, which the general way would be slow for.
  if (node.type === 'Identifier' || node.type === 'StringLiteral') return children;
  if (node.type === 'Program' || node.type === 'BlockStatement') return node.body;
  if (node.type === 'ExpressionStatement') return [expressionOf(node)];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object' || key === 'loc' || key === 'parent') continue;
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) children.push(item);
    } else if (isNode(value)) children.push(value);
  }
  return children;
}

export function ancestorsOf(node: Node): Node[] {
  const ancestors = [];
  for (let it = node.parent; it; it = it.parent) ancestors.push(it);
  return ancestors;
}

/** Without what only tells a type checker something, and without `await`. */
export function unwrapped(node: Node): Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return unwrapped(node.expression);
    case 'AwaitExpression':
      return unwrapped(node.argument);
    default:
      return node;
  }
}

/** The `c` of `a.b.c`. */
export const tokenOf = (callee: Node): Node => (isMember(callee) ? callee.property : callee);

export function nameOf(callee: Node): string {
  const token = tokenOf(callee);
  return token.type === 'Identifier' ? token.name : '';
}

/** The `a` of `a.b(1).c`. */
export function headOf(expression: Node): Node {
  const node = unwrapped(expression);
  if (isMember(node)) return headOf(node.object);
  if (node.type === 'TaggedTemplateExpression') return headOf(node.tag);
  return isCall(node) ? headOf(node.callee) : node;
}

/** The text of a string that has no placeholder. */
export function textOf(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  const isPlain = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlain ? node.quasis[0]?.value.cooked : undefined;
}

/** Nothing for a key that is computed. */
export function keyOf(key: Node, isComputed = false): string | undefined {
  if (key.type === 'Identifier' && !isComputed) return key.name;
  return key.type === 'NumericLiteral' ? String(key.value) : textOf(key);
}

/** What a function returns, and `undefined` for a bare `return`. */
export function returnsOf({ body }: Fn): (Node | undefined)[] {
  if (body.type !== 'BlockStatement') return [body];
  const inside = (node: Node): (Node | undefined)[] => {
    if (node.type === 'ReturnStatement') return [node.argument ?? undefined];
    return /(?<!Expression)Statement$|^SwitchCase$|^CatchClause$/.test(node.type)
      ? childrenOf(node).flatMap(inside)
      : [];
  };
  return inside(body);
}
