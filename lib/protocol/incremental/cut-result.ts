// The parts are cut from the finished result, so they need no schema, and are the same on graphql 16 and 17.
import type { FieldNode, SelectionSetNode } from 'graphql';
import type { Operation } from '../../documents/parse';
import {
  collectFields,
  directive,
  type Fragment,
  scopeOf,
  subSelections,
} from '../../documents/selection';
import { type Dictionary, isArray, isObject, read, write } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Path } from '../../values/path';

/** A deferred fragment on one object, or a streamed list. */
export interface Delivery {
  path: Path;
  label: unknown;
}

/** What one part of an incremental reply holds. The first piece has no `delivery`. */
export interface Piece {
  delivery?: Delivery;
  /** Where `value` belongs: for a streamed item, its list's path and its index. */
  path: Path;
  value: unknown;
  isItem?: boolean;
  /** Whether its delivery ends with it. */
  isLast?: boolean;
  /** The deliveries that start inside `value`. */
  announces: Delivery[];
}

/** Whether a fragment's type condition covers an object's `__typename`. */
export type TypeTest = (condition: string, typename: string) => boolean;

/** Cuts complete data at each `@defer` and `@stream`, parents before their children. */
export function cutResult(
  data: Dictionary,
  operation: Operation,
  sentVariables: Dictionary,
  covers?: TypeTest,
): Piece[] {
  const { fragments, variables } = scopeOf(operation, sentVariables);
  const pieces: Piece[] = [];
  const queue: (() => void)[] = [];
  const deferredOn = new Map<object, Set<Fragment['spread']>>();

  function enqueue(place: Omit<Piece, 'value' | 'announces'>, cut: (piece: Piece) => unknown) {
    queue.push(() => {
      const piece: Piece = { ...place, value: undefined, announces: [] };
      piece.value = cut(piece);
      pieces.push(piece);
    });
  }

  function cutValue(value: unknown, sets: SelectionSetNode[], path: Path, piece: Piece): unknown {
    if (sets.length === 0) return value;
    if (isArray(value)) return value.map((item, i) => cutValue(item, sets, [...path, i], piece));
    if (!isObject(value)) return value;

    const enter = ({ spread, typeCondition, selectionSet }: Fragment) => {
      const typename = value.__typename;
      if (
        typeCondition &&
        typeof typename === 'string' &&
        covers?.(typeCondition, typename) === false
      ) {
        return false;
      }
      const defer = directive(spread, 'defer', variables);
      if (!defer || defer.if === false) return true;
      // Two deferred fragments may both spread this one.
      const deferred = obtain(deferredOn, value, () => new Set());
      if (deferred.has(spread)) return false;
      deferred.add(spread);
      // Without a schema, only the keys show whether the fragment applies to this object.
      const keys = [...collectFields([selectionSet], { fragments, variables }).keys()];
      if (keys.some((key) => Object.hasOwn(value, key))) {
        const delivery = { path, label: defer.label };
        piece.announces.push(delivery);
        enqueue({ delivery, path, isLast: true }, (own) =>
          cutValue(value, [selectionSet], path, own),
        );
      }
      return false;
    };

    const result: Dictionary = {};
    for (const [key, nodes] of collectFields(sets, { fragments, variables, enter })) {
      const field = read(value, key);
      if (field !== undefined) write(result, key, cutField(field, nodes, [...path, key], piece));
    }
    return result;
  }

  function cutField(value: unknown, nodes: [FieldNode, ...FieldNode[]], path: Path, piece: Piece) {
    const sets = subSelections(nodes);
    const stream = directive(nodes[0], 'stream', variables);
    const initial = Math.max(0, Number(stream?.initialCount ?? 0) || 0);
    if (!stream || stream.if === false || !isArray(value) || value.length <= initial) {
      return cutValue(value, sets, path, piece);
    }
    const delivery = { path, label: stream.label };
    piece.announces.push(delivery);
    const head = cutValue(value.slice(0, initial), sets, path, piece);
    value.slice(initial).forEach((item, offset, rest) => {
      const place = { delivery, path: [...path, initial + offset], isItem: true };
      enqueue({ ...place, isLast: offset === rest.length - 1 }, (own) =>
        cutValue(item, sets, place.path, own),
      );
    });
    return head;
  }

  enqueue({ path: [] }, (piece) => cutValue(data, [operation.node.selectionSet], [], piece));
  for (const cutNext of queue) cutNext();
  return pieces;
}
