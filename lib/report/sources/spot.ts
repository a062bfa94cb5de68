// Holds what the source may be against what a reply was, which rules out all but its own literals.
import { basename } from 'node:path';
import { isArray, isObject, read } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Path } from '../../values/path';
import { itemsOf, layoutsOf, memberOf, placesOf } from './members';
import type { Literal, Node, Property } from './syntax';
import { type Layout, type Reader, UNKNOWN, type Value } from './values';

/** The source cannot have given it; it may have, with a computed part; it spells all of it out. */
export const [NO, MAYBE, EXACTLY] = [0, 1, 2];

/** A literal as it gave one object. */
export interface Made extends Layout {
  literal: Literal;
}

/** One value of a reply, and the source that can have given it. */
export class Spot {
  readonly fit: number;
  readonly #reader: Reader;
  readonly #values: Value[];
  #children: Map<string | number, Spot> | undefined;
  #made: Made[] | undefined;

  constructor(
    reader: Reader,
    values: readonly Value[],
    readonly actual: unknown,
  ) {
    const all = values.flatMap((it) => (it.kind === 'file' ? inFiles(reader, it, actual) : it));
    this.#reader = reader;
    this.fit = bestFit(reader, all, actual);
    this.#values = all.filter((it) => this.fit > NO && fitOf(reader, it, actual) === this.fit);
  }

  /** More than one literal means that they cannot be told apart, and none that the object is computed. */
  get made(): Made[] {
    const { actual } = this;
    return (this.#made ??= this.#values.flatMap((value) => {
      if (value.kind !== 'object' || !isObject(actual)) return [];
      return layoutsOf(this.#reader, value)
        .filter((it) => it.entries.size > 0 || !it.isOpen)
        .filter((it) => fitOfLayout(this.#reader, it, actual) === this.fit)
        .flatMap((it) => {
          const literal = value.isMerged ? it.spreads.at(-1)?.literal : value.node;
          return literal ? { ...it, literal } : [];
        });
    }));
  }

  get literals(): Literal[] {
    return [...new Set(this.made.map(({ literal }) => literal))];
  }

  /** The same for a scalar. */
  get tokens(): Node[] {
    const nodes = this.#values.flatMap((it) => (it.kind === 'scalar' && it.node) || []);
    return [...new Set(nodes)];
  }

  propertiesFor(key: string): Property[] {
    return [...new Set(this.made.flatMap(({ entries }) => entries.get(key)?.property ?? []))];
  }

  child(key: string | number): Spot {
    return obtain((this.#children ??= new Map<string | number, Spot>()), key, () => {
      const { actual } = this;
      const values =
        typeof key === 'string'
          ? this.made.flatMap(({ entries }) => entries.get(key)?.values() ?? [])
          : this.#values.flatMap((it) => itemAt(this.#reader, it, key));
      const inner = isObject(actual)
        ? read(actual, String(key))
        : (Object(actual) as unknown[])[Number(key)];
      return new Spot(this.#reader, [...new Set(values)], inner);
    });
  }

  at(path: Path): Spot {
    return path.reduce<Spot>((spot, key) => spot.child(key), this);
  }
}

function inFiles(reader: Reader, { keys, name }: Value & { kind: 'file' }, actual: unknown) {
  const files =
    typeof actual === 'object' && actual ? reader.project.jsonHolding(keys, actual) : [];
  const found = files
    .filter((file) => name === undefined || basename(file) === name)
    .flatMap((file) => reader.project.moduleAt(file) ?? [])
    .flatMap(({ root }) =>
      keys.reduce(
        (values, key) => values.flatMap((it) => memberOf(reader, it, String(key))),
        reader.evaluate(root, undefined),
      ),
    );
  return found.length > 0 ? found : UNKNOWN;
}

const places = new WeakMap<Value, ReturnType<typeof placesOf> | null>();
const knownPlaces = (reader: Reader, array: Value) =>
  obtain(places, array, () => placesOf(reader, array) ?? null);

function itemAt(reader: Reader, array: Value, index: number): Value[] {
  return knownPlaces(reader, array)?.[index]?.() ?? itemsOf(reader, array);
}

function bestFit(reader: Reader, values: readonly Value[], actual: unknown): number {
  let best = NO;
  for (const value of values)
    if (best < EXACTLY) best = Math.max(best, fitOf(reader, value, actual));
  return best;
}

const fits = new WeakMap<object, Map<Value, number>>();

/** `actual` is undefined for a key that the reply lacks. */
function fitOf(reader: Reader, value: Value, actual: unknown): number {
  // JSON drops these two from an object, and makes them null in an array.
  if (value.kind === 'function') return (actual ?? null) === null ? EXACTLY : NO;
  if (value.kind === 'scalar')
    return value.value === actual || (value.value === undefined && actual === null) ? EXACTLY : NO;
  if (value.kind === 'unknown' || value.kind === 'module') return MAYBE;
  if (value.kind === 'file') return bestFit(reader, inFiles(reader, value, actual), actual);
  // It may have gone through JSON.stringify.
  if (typeof actual !== 'object' || actual === null) return typeof actual === 'string' ? MAYBE : NO;

  return obtain(
    obtain(fits, actual, () => new Map()),
    value,
    () => {
      if (value.kind === 'object') {
        if (!isObject(actual)) return NO;
        return Math.max(
          NO,
          ...layoutsOf(reader, value).map((it) => fitOfLayout(reader, it, actual)),
        );
      }
      if (!isArray(actual) || (knownPlaces(reader, value) ?? actual).length !== actual.length)
        return NO;
      let worst = EXACTLY;
      for (let index = 0; index < actual.length && worst > NO; index++)
        worst = Math.min(worst, bestFit(reader, itemAt(reader, value, index), actual[index]));
      return worst;
    },
  );
}

function fitOfLayout(reader: Reader, { entries, isOpen }: Layout, actual: Record<string, unknown>) {
  if (!isOpen && Object.keys(actual).some((key) => !entries.has(key))) return NO;
  let worst = isOpen ? MAYBE : EXACTLY;
  for (const [key, { values, mayBeReplaced }] of entries) {
    const given = read(actual, key);
    if (!mayBeReplaced || given === undefined)
      worst = Math.min(worst, bestFit(reader, values(), given));
    if (worst === NO) break;
  }
  return worst;
}
