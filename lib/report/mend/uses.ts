// What each literal serves in a run, since an edit must suit all of that.
import type { SelectionSetNode } from 'graphql';
import type { Operation } from '../../documents/parse';
import { collectFields, scopeOf, subSelections } from '../../documents/selection';
import type { Fake } from '../../schema/fake';
import { isArray, isObject } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { ServedReply } from '../served';
import type { Spot } from '../sources/spot';
import type { Node } from '../sources/syntax';

/** A reply, with its source. */
export interface Located {
  served: ServedReply;
  operation: Operation;
  /** Its data, or its body if it has none. */
  spot: Spot;
  fake: Fake | undefined;
}

export interface Use {
  reply: Located;
  spot: Spot;
}

export class Uses {
  /** The properties named `data` that a mock takes its data from. */
  readonly dataRead = new Set<Node>();
  /** By object literal, also one that is spread, and by string. */
  readonly #uses = new Map<Node, Use[]>();
  readonly #selected = new Set<Node>();

  of(node: Node): readonly Use[] {
    return this.#uses.get(node) ?? [];
  }

  /** Whether an operation selects this key, wherever the property that gives it is used. */
  readonly isSelected = (spot: Spot, key: string): boolean =>
    spot.propertiesFor(key).some((it) => this.#selected.has(it));

  add(reply: Located): void {
    const scope = scopeOf(reply.operation, reply.served.variables);
    const fieldsOf = new Map<readonly SelectionSetNode[], Map<string, SelectionSetNode[]>>();
    const note = (node: Node, spot: Spot) =>
      obtain(this.#uses, node, () => []).push({ reply, spot });

    // `sets` is nothing for a value that is not selected.
    const visit = (spot: Spot, sets: readonly SelectionSetNode[] | undefined): void => {
      const { actual } = spot;
      if (isArray(actual)) for (const index of actual.keys()) visit(spot.child(index), sets);
      else if (!isObject(actual)) for (const token of sets ? spot.tokens : []) note(token, spot);
      if (!isObject(actual) || spot.made.length === 0) return;

      const parts = spot.made.flatMap((it) => [
        it.literal,
        ...it.spreads.map(({ literal }) => literal),
      ]);
      for (const literal of new Set(parts)) note(literal, spot);
      const fields =
        sets &&
        obtain(
          fieldsOf,
          sets,
          () =>
            new Map(
              Array.from(collectFields(sets, scope), ([key, nodes]) => [key, subSelections(nodes)]),
            ),
        );
      for (const [key, value] of Object.entries(actual)) {
        const below = fields?.get(key) ?? (sets && key === '__typename' ? [] : undefined);
        for (const property of below ? spot.propertiesFor(key) : []) this.#selected.add(property);
        // Of the scalars, only a string can be misspelt.
        if (typeof value === 'object' || (below && typeof value === 'string'))
          visit(spot.child(key), below);
      }
    };
    visit(reply.spot, [reply.operation.node.selectionSet]);
  }
}
