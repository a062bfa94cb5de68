// An operation as it is written is not what is sent: a client adds its fragments, and takes out its own parts.
import type {
  ASTNode,
  ExecutableDefinitionNode,
  FragmentDefinitionNode,
  OperationDefinitionNode,
  SelectionNode,
} from 'graphql';
import { Kind, print, visit } from '../../documents/graphql';
import { type Operation, parseDocument, pickOperation } from '../../documents/parse';
import { directive, isClientOnly, usedVariables } from '../../documents/selection';
import type { Fake } from '../../schema/fake';

const TYPENAME = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: '__typename' } };

/**
 * Also leaves out what cannot be judged: a fragment that `fragmentOf` does not give, or one with
 * variables of its own, as in Relay. A directive that the schema lacks is taken for the client's.
 * @throws a GraphQLError if fragments spread each other.
 */
export function asServerGets(
  node: OperationDefinitionNode,
  fragmentOf: (name: string) => FragmentDefinitionNode | undefined,
  fake: Fake,
): Operation {
  const definitions = new Set<ExecutableDefinitionNode>([node]);
  const leftOut: ASTNode[] = [];

  function isSent(selection: SelectionNode): boolean {
    if (isClientOnly(selection) || directive(selection, 'rest', {})) return false;
    if (selection.kind === Kind.FIELD) return selection.name.value !== '__id';
    if (selection.kind === Kind.INLINE_FRAGMENT) return true;
    const fragment = fragmentOf(selection.name.value);
    if (!fragment || directive(fragment, 'argumentDefinitions', {})) return false;
    definitions.add(fragment);
    return true;
  }

  const sent: ExecutableDefinitionNode[] = [];
  // The set grows as spreads are met.
  for (const definition of definitions) {
    const cleaned = visit(definition, {
      Directive: (it) => (fake.hasDirective(it.name.value) ? undefined : (leftOut.push(it), null)),
      SelectionSet(set) {
        const kept = set.selections.filter((it) => isSent(it) || !leftOut.push(it));
        if (kept.length === set.selections.length) return undefined;
        return { ...set, selections: kept.length > 0 ? kept : [TYPENAME] };
      },
    });
    sent.push(cleaned);
  }

  if (leftOut.length > 0) {
    // What was left out may be all that uses a variable.
    const used = new Set(sent.flatMap((it) => [...usedVariables(it)]));
    const operation = sent[0] as OperationDefinitionNode;
    const declared = operation.variableDefinitions?.filter((it) =>
      used.has(it.variable.name.value),
    );
    const pruned: OperationDefinitionNode = { ...operation, variableDefinitions: declared };
    sent[0] = pruned;
  }
  return pickOperation(parseDocument(sent.map((it) => print(it)).join('\n'), Infinity));
}
