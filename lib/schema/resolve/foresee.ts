// Tells the size of a reply without making it. What explodes is the same objects under the same
// selections, over and over, so each such pair is measured once.
import type { GraphQLObjectType } from 'graphql';
import { harmlessly } from '../../messages/harmlessly';
import { isPromise } from '../../timing/maybe-async';
import { isError } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { DERIVED, ROW } from '../run/layers';
import { FakeObject } from '../run/run';
import type { Shape } from '../shapes/shapes';
import { type Execution, type Path, typeOf } from './executor';
import type { Selected, Selection } from './selections';

/** A reply that is merely large is not walked twice. */
const MOST_STEPS = 50_000;

/** Generated objects of one type differ by chance, so a size that takes one for all is divided by this. */
const MARGIN = 100;

/**
 * What the reply will at least cost. `execution` is that of a trial, in which the test's functions
 * are not called, so whatever they decide counts as nothing.
 */
export function foreseenSize(
  execution: Execution,
  root: GraphQLObjectType,
  rootSelection: Selection,
): number {
  const sizes = new Map<Selected, Map<unknown, number>>();
  const numbers = new Map<unknown, number>();
  let steps = 0;
  let margin = 1;

  /** The same for two objects that have the same below them. */
  function likenessOf(object: FakeObject): string {
    const sources = object.layers
      .filter(({ origin }) => origin !== DERIVED)
      .map(({ value, origin }) => (origin === ROW ? object.seed : value));
    return [object.type, ...sources].map((it) => obtain(numbers, it, () => numbers.size)).join();
  }

  function sizeOfFields(type: GraphQLObjectType, source: unknown, below: Selection, prev?: Path) {
    const { fields, cost } = below.on(type);
    let size = cost;
    for (const field of fields) {
      if (field.shape.kind === 'leaf' || steps > MOST_STEPS) continue;
      const path = { prev, key: field.key, typename: type.name };
      const measure = () =>
        sizeOf(execution.resolve(type, source, field, path), field, field.shape, path);
      size += harmlessly(measure) ?? 0;
    }
    return size;
  }

  function sizeOf(value: unknown, field: Selected, shape: Shape, path: Path): number {
    steps++;
    if (shape.kind === 'leaf' || !value || isError(value) || isPromise(value)) return 0;
    if (shape.kind === 'list') {
      let [size, key] = [0, 0];
      for (const item of value as Iterable<unknown>) {
        if (steps > MOST_STEPS) break;
        size +=
          1 + sizeOf(item, field, shape.item, { prev: path, key: key++, typename: undefined });
      }
      return size;
    }

    const isFake = value instanceof FakeObject;
    const known = obtain(sizes, field, () => new Map());
    const likeness = isFake ? likenessOf(value) : value;
    if (isFake && !value.row && known.has(likeness)) margin = MARGIN;
    const measure = () => sizeOfFields(typeOf(value, shape), value, field.below, path);
    return obtain(known, likeness, measure);
  }

  return sizeOfFields(root, undefined, rootSelection) / margin;
}
