import { type GraphQLCompositeType, type SelectionSetNode } from 'graphql';
import {
  argumentsOf,
  collectFields,
  type Fragment,
  scopeOf,
  subSelections,
} from '../../documents/selection';
import { plural } from '../../messages/show';
import { type Dictionary, isObject, isPlainObject, read } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { limitOf } from '../conventions/input';
import { between } from '../generate/values';
import { MockConnection, MockList } from '../markers';
import { FixtureError, type Run } from '../run/run';
import { type FieldPlan, planOf, possibleTypes, type Shape } from '../shapes/shapes';
import { rootType } from '../validate';
import { DEFAULT_TOTAL, slice } from './connection';

export const DEFAULT_LENGTH = 2;

/** An operation that gets this far has its whole size estimated, so that a huge one stops early. */
const ESTIMATE_AT = 5000;

/** A length in the range that `listLengths` gives, if it gives one. */
export const within = (range: readonly [number, number] | undefined, seed: number) =>
  range && between(...range)(seed);

export function countValue(run: Run): void {
  if (++run.count < run.nextCheck) return;
  assertRoomFor(run, run.count === ESTIMATE_AT ? leastSize(run) - run.count : 0);
  run.nextCheck = Math.min(
    run.settings.maxValues + 1,
    run.count < ESTIMATE_AT ? ESTIMATE_AT : Infinity,
  );
}

export function assertRoomFor({ count, settings: { maxValues } }: Run, more: number): void {
  if (count + more > maxValues) {
    throw new FixtureError(
      `The operation would generate more than ${plural(maxValues, 'value')}. Select less, shorten ` +
        'its lists, or raise the limit with fakeSchema(source, { maxValues }).',
    );
  }
}

/** A lower bound: whatever a function or a mock might cut short counts as one value. */
function leastSize(run: Run): number {
  const { schema, settings, operation, variables: sent, data, realValues } = run;
  const root = rootType(schema, operation.kind);
  // These cut a reply short in ways that only running it can tell.
  if (realValues || settings.store || !root || operation.kind === 'mutation' || settings.nulls > 0)
    return 0;
  const { fragments, variables } = scopeOf(operation, sent);
  const known = new Map<SelectionSetNode | undefined, Map<string, number>>();

  function objectSize(
    declared: GraphQLCompositeType,
    sets: SelectionSetNode[],
    given: unknown,
    page?: number,
  ): number {
    const measure = () =>
      Math.min(
        ...possibleTypes(schema, declared).map((type) => {
          const owners = new Set([declared, type, ...type.getInterfaces()].map(({ name }) => name));
          const stated = [
            given,
            ...[...owners].flatMap((name) => settings.mocksOf(name).map((it) => it.value)),
            ...settings.wildcardsOf(type).map((it) => it.value),
          ];
          if (stated.some((it) => it !== undefined && !isPlainObject(it))) return 1;
          const enter = ({ typeCondition }: Fragment) =>
            !typeCondition || owners.has(typeCondition);

          let size = 1;
          for (const [key, nodes] of collectFields(sets, { fragments, variables, enter })) {
            const field = planOf(type).field(nodes[0].name.value);
            if (!field) continue;
            const [value, ...weaker] = stated
              .filter(isObject)
              .map((it) => (Object.hasOwn(it, key) ? it[key] : read(it, field.name)))
              .filter((it) => it !== undefined);
            if (weaker.length > 0) continue;
            const length = field.name === 'edges' || field.name === 'nodes' ? page : undefined;
            const args = argumentsOf(nodes[0], variables);
            size += valueSize(field, field.shape, subSelections(nodes), value, args, length);
          }
          return size;
        }),
      );
    if (given !== undefined) return measure();
    const key = `${declared.name} ${String(page)} ${sets.length}`;
    return obtain(
      obtain(known, sets[0], () => new Map()),
      key,
      measure,
    );
  }

  function valueSize(
    field: FieldPlan,
    shape: Shape,
    sets: SelectionSetNode[],
    given: unknown,
    args: Dictionary,
    page?: number,
  ): number {
    if (shape.kind === 'leaf') return 1;
    const [least] = settings.lengthsOf(field) ?? [];
    if (shape.kind === 'list') {
      if (given !== undefined && !(given instanceof MockList && given.item === undefined)) return 1;
      const length =
        given?.length ??
        page ??
        Math.min(args.ids ? 0 : (least ?? DEFAULT_LENGTH), limitOf(args) ?? Infinity);
      return 1 + (length && length * valueSize(field, shape.item, sets, undefined, args));
    }
    const isPlain = given === undefined || isPlainObject(given);
    if (!shape.isConnection) {
      return isPlain && limitOf(args) === undefined && possibleTypes(schema, shape.type).length > 0
        ? objectSize(shape.type, sets, given)
        : 1;
    }
    if (given !== undefined && !(given instanceof MockConnection && given.node === undefined))
      return 1;
    if (settings.mocksOf(shape.type.name).length > 0) return 1;
    const [start, end] = slice(
      given?.total ?? settings.totalsOf(field, shape.type)?.[0] ?? DEFAULT_TOTAL,
      args,
    );
    return objectSize(shape.type, sets, undefined, Math.max(0, end - start));
  }

  return objectSize(root, [operation.node.selectionSet], data);
}
