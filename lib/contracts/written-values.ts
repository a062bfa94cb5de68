import type { ArgumentNode, ObjectFieldNode, ValueNode } from 'graphql';
import { Kind, visit } from '../documents/graphql';
import type { ParsedDocument } from '../documents/parse';
import { memoize } from '../values/memo';
import type { Path } from '../values/path';

/** A value that the document itself holds, as an argument or as a variable's default. */
interface Written {
  node: ValueNode;
  path: Path;
}

export const writtenIn = memoize(({ ast }: ParsedDocument) => {
  const found: Written[] = [];
  function collect(node: ValueNode, path: Path): void {
    if (node.kind === Kind.OBJECT) node.fields.forEach((field) => named(field, path));
    else if (node.kind === Kind.LIST)
      node.values.forEach((it, index) => collect(it, [...path, index]));
    else found.push({ node, path });
  }
  const named = ({ name, value }: ArgumentNode | ObjectFieldNode, path: Path) =>
    collect(value, [...path, name.value]);
  visit(ast, {
    Argument: (node) => named(node, ['arguments']),
    VariableDefinition: ({ variable, defaultValue }) =>
      defaultValue && collect(defaultValue, ['variables', variable.name.value]),
  });
  return found;
});
