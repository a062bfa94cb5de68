// graphql's rule that fields can be merged compares every pair, which takes minutes for a long
// document. This finds the suspects by comparing each field with the first of its key.
import {
  type DocumentNode,
  type FieldNode,
  getNamedType,
  type GraphQLCompositeType,
  type GraphQLOutputType,
  isLeafType,
  isObjectType,
  Kind,
  OperationTypeNode,
  type SelectionNode,
  type SelectionSetNode,
  type ValidationRule,
} from 'graphql';
import type { ParsedDocument } from '../documents/parse';
import {
  collectFields,
  fieldWithArguments,
  keyOfSets,
  subSelections,
} from '../documents/selection';
import { obtain } from '../values/memo';

interface Typed {
  parent: GraphQLCompositeType | undefined;
  /** The type, with any name of an object left out. */
  shape: string | undefined;
}

/** Setting up a selection takes as long as this many of its fields. */
const STEPS_OF_A_SELECTION = 20;

const shapeOf = (type: GraphQLOutputType) =>
  isLeafType(getNamedType(type)) ? String(type) : String(type).replace(/\w+/, '{}');

export class Conflicts {
  /** For a field, the others of its key that may not be the same. graphql's rule is the judge. */
  readonly suspects = new Map<FieldNode, Set<FieldNode>>();
  readonly #fields = new Map<FieldNode, Typed>();

  constructor(
    private readonly document: ParsedDocument,
    private readonly step: (count: number) => void,
  ) {}

  readonly rule: ValidationRule = (context) => ({
    Field: (node) => {
      const type = context.getFieldDef()?.type;
      const parent = context.getParentType() ?? undefined;
      this.#fields.set(node, { parent, shape: type && shapeOf(type) });
    },
    Document: {
      leave: () => {
        this.#walk(
          (nodes) => [nodes],
          (node) => this.#fields.get(node)?.shape,
        );
        this.#walk((nodes) => this.#byObject(nodes), callOf);
      },
    },
  });

  /** Whether graphql can be left to compare every pair. */
  get isShort(): boolean {
    return this.#fields.size <= 300;
  }

  /** A document with an operation for each pair of suspects, and nothing else. */
  get pairsDocument(): DocumentNode {
    const setOf = (selections: SelectionNode[]) =>
      ({ kind: Kind.SELECTION_SET, selections }) as const;
    const alone = (node: FieldNode): SelectionNode => {
      const value = this.#fields.get(node)?.parent?.name ?? '';
      return {
        kind: Kind.INLINE_FRAGMENT,
        typeCondition: { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value } },
        selectionSet: setOf([{ ...node, selectionSet: undefined }]),
      };
    };
    const pairs = [...this.suspects].flatMap(([one, all]) => Array.from(all, (it) => [one, it]));
    const definitions = pairs.map((pair) => ({
      kind: Kind.OPERATION_DEFINITION as const,
      operation: OperationTypeNode.QUERY,
      selectionSet: setOf(pair.map(alone)),
    }));
    return { kind: Kind.DOCUMENT, definitions };
  }

  /** The fields of each group must have one `mark`, and what they select is merged in turn. */
  #walk(groupsOf: (nodes: FieldNode[]) => FieldNode[][], mark: (node: FieldNode) => unknown): void {
    const seen = new Set<string>();
    const enter = () => (this.step(1), true);
    const check = (sets: SelectionSetNode[]) => {
      const key = keyOfSets(sets);
      if (sets.length === 0 || seen.has(key)) return;
      seen.add(key);
      this.step(STEPS_OF_A_SELECTION);
      for (const nodes of collectFields(sets, { ...this.document, enter }).values()) {
        for (const group of nodes.length > 1 ? groupsOf(nodes) : [nodes]) {
          this.step(group.length);
          const [first, ...others] = group.length > 1 ? group.filter(mark) : [];
          for (const other of others)
            if (first && mark(other) !== mark(first))
              obtain(this.suspects, first, () => new Set()).add(other);
          check(subSelections(group));
        }
      }
    };
    const { operations, fragments } = this.document;
    for (const it of operations.length > 0 ? operations : fragments.values())
      check([it.selectionSet]);
  }

  /** Fields on two different object types never meet. One on an interface may meet any. */
  #byObject(nodes: FieldNode[]): FieldNode[][] {
    const byType = new Map<unknown, FieldNode[]>();
    const shared: FieldNode[] = [];
    for (const node of nodes) {
      const parent = this.#fields.get(node)?.parent;
      (isObjectType(parent) ? obtain(byType, parent, () => []) : shared).push(node);
    }
    return byType.size > 1 ? Array.from(byType.values(), (own) => [...own, ...shared]) : [nodes];
  }
}

/** graphql 17 also compares `@stream`, so a field with it is like no other. */
const callOf = (node: FieldNode) =>
  node.directives?.some(({ name }) => name.value === 'stream') ? node : fieldWithArguments(node);
