// Which declaration a name means, and what a module exports.
import type * as ast from '@babel/types';
import { memoize } from '../../values/memo';
import { type Module, moduleOf } from './module';
import {
  ancestorsOf,
  type Call,
  expressionOf,
  headOf,
  isCall,
  isFn,
  isMember,
  keyOf,
  nameOf,
  type Node,
  parentOf,
  startOf,
  tokenOf,
  unwrapped,
} from './syntax';

export type Name = ast.Identifier & Node;

/** The names that a statement, a parameter or a pattern declares. */
function namesIn(node: Node | null | undefined): Name[] {
  switch (node?.type) {
    case 'Identifier':
      return [node];
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => namesIn(id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
      return namesIn(node.id);
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => local);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration?.type === 'Identifier' ? [] : namesIn(node.declaration);
    case 'ObjectPattern':
      return node.properties.flatMap((it) => namesIn(it.type === 'RestElement' ? it : it.value));
    case 'ArrayPattern':
      return node.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(node.left);
    case 'RestElement':
      return namesIn(node.argument);
    default:
      return [];
  }
}

function declaringParts(node: Node): (Node | null | undefined)[] {
  if (node.type === 'Program' || node.type === 'BlockStatement') return node.body;
  if (node.type === 'ForOfStatement' || node.type === 'ForInStatement') return [node.left];
  if (node.type === 'ForStatement') return [node.init];
  if (node.type === 'SwitchStatement') return node.cases.flatMap((it) => it.consequent);
  if (node.type === 'CatchClause') return [node.param];
  return isFn(node) ? node.params : [];
}

const isScope = ({ type }: Node) =>
  type === 'Program' || /^(Block|For|Switch)\w*Statement$|Function|Method$|^Catch/.test(type);

const declaredIn = memoize((scope: Node) => {
  const names = declaringParts(scope).flatMap(namesIn);
  return new Map(names.map((it) => [it.name, it]));
});

/** Nothing for a global. */
export function declarationOf(use: Name): Name | undefined {
  for (let scope = use.parent; scope; scope = scope.parent) {
    const declared = isScope(scope) && declaredIn(scope).get(use.name);
    if (declared) return declared;
  }
  return undefined;
}

/** The expressions around those uses of a declared name that come before this pattern. */
const usesOf = (name: Name, pattern: RegExp): Node[] =>
  moduleOf(name)
    .namesBefore(name.name, pattern)
    .filter((it) => declarationOf(it as Name) === name)
    .flatMap((it) => parentOf(it) ?? []);

/** The right sides of `name = …`. */
export function assignedTo(name: Name): Node[] {
  const declaration = ancestorsOf(name).find((it) => it.type.endsWith('Declaration') || isFn(it));
  if (declaration?.type === 'VariableDeclaration' && declaration.kind === 'const') return [];
  return usesOf(name, /\s*(?:\?\?|\|\|)?=[^=>]/).flatMap((it) =>
    it.type === 'AssignmentExpression' && it.left.type === 'Identifier' ? it.right : [],
  );
}

/** The arguments of `name.push(…)`. */
export function pushedTo(name: Name): Node[] {
  if (!moduleOf(name).text.includes('.push(')) return [];
  return usesOf(name, /\s*\.push\(/).flatMap((member) => {
    const call = parentOf(member);
    return call && isCall(call) && nameOf(call.callee) === 'push' ? call.arguments : [];
  });
}

/** The calls of anything by this name. */
export const callsNamed = (module: Module, name: string): Call[] =>
  module.namesBefore(name, /\s*[(<]/).flatMap((token) => {
    const call = ancestorsOf(token).find(isCall);
    return call && tokenOf(call.callee) === token ? call : [];
  });

/** Whether it is a constant or an import, or a part of one, that no parameter can have changed. */
export function isConstant(expression: Node): boolean {
  const head = headOf(expression);
  const name = !isCall(unwrapped(expression)) && head.type === 'Identifier' && declarationOf(head);
  if (!name || assignedTo(name).length > 0) return false;
  return !ancestorsOf(name).some(
    (it) => (isFn(it) && it.params.length > 0) || /^For/.test(it.type),
  );
}

/** An expression of the module's own, or what another module exports: `*` is all of it. */
export type Export = { node: Node } | { from: string; name: string };

export const exportsOf = memoize(({ root, text }: Module) => {
  const named = new Map<string, Export>();
  /** The modules that it exports all of. */
  const stars: string[] = [];
  /** `module.exports`, or the value of a JSON file. */
  let whole = root.type === 'Program' ? undefined : root;
  for (const statement of root.type === 'Program' ? root.body : []) {
    if (statement.type === 'ExportAllDeclaration') stars.push(statement.source.value);
    else if (statement.type === 'ExportDefaultDeclaration')
      named.set('default', { node: statement.declaration });
    else if (statement.type === 'TSExportAssignment') whole = statement.expression;
    else if (statement.type === 'ExportNamedDeclaration') {
      for (const node of namesIn(statement.declaration)) named.set(node.name, { node });
      const from = statement.source?.value;
      for (const it of statement.specifiers) {
        const local = 'local' in it ? it.local : undefined;
        const source = from ? { from, name: local?.name ?? '*' } : local && { node: local };
        if (source) named.set(keyOf(it.exported) ?? '', source);
      }
    } else if (
      statement.type === 'ExpressionStatement' &&
      ['module.', 'exports.'].some((it) => text.startsWith(it, startOf(statement)))
    ) {
      const expression = expressionOf(statement);
      if (expression.type !== 'AssignmentExpression' || !isMember(expression.left)) continue;
      const { left, right } = expression;
      if (nameOf(left) === 'exports') whole = right;
      else if (nameOf(left.object) === 'exports') named.set(nameOf(left), { node: right });
    }
  }
  return { named, stars, whole };
});

/** The name by which a function is called. */
export function functionName(fn: Node): string {
  const owner = parentOf(fn);
  if (fn.type === 'FunctionDeclaration') return fn.id?.name ?? '';
  if (fn.type === 'ObjectMethod') return nameOf(fn.key);
  if (owner?.type === 'VariableDeclarator') return nameOf(owner.id);
  if (owner?.type === 'AssignmentExpression') return nameOf(owner.left);
  return owner?.type === 'ObjectProperty' ? nameOf(owner.key) : '';
}
