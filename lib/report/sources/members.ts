// The parts of objects and arrays, through their spreads.
import { isConstant } from './scope';
import { keyOf, type Node } from './syntax';
import {
  type Frame,
  type Later,
  type Layout,
  type ObjectValue,
  onlyText,
  type Reader,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from './values';

/** Each spread of several possible things multiplies them. */
const MOST_LAYOUTS = 64;

const layouts = new WeakMap<ObjectValue, Layout[]>();
const anything = (): Layout => ({ entries: new Map(), isOpen: true, spreads: [] });

export function layoutsOf(reader: Reader, object: ObjectValue): Layout[] {
  const known = layouts.get(object);
  if (known) return known;
  // It may be spread into itself, as in `user = { ...user, name }`.
  layouts.set(object, []);
  const { node, frame } = object;
  let all: Layout[] = [{ entries: new Map(), isOpen: false, spreads: [] }];
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      const { argument } = property;
      const parts = reader
        .evaluate(argument, frame)
        .flatMap((it) => spreadOf(reader, it, argument));
      const kept =
        parts.length > 0 && parts.length * all.length <= MOST_LAYOUTS ? parts : [anything()];
      all = all.flatMap((before) => kept.map((after) => joined(before, after)));
      continue;
    }
    const key =
      keyOf(property.key, property.computed) ?? onlyText(reader.evaluate(property.key, frame));
    const values: Later = () => {
      if (property.type === 'ObjectProperty') return reader.evaluate(property.value, frame);
      return property.kind === 'method' ? reader.evaluate(property, frame) : UNKNOWN;
    };
    if (key === undefined) all = all.map((it) => joined(it, anything()));
    else for (const { entries } of all) entries.set(key, { values, property });
  }
  layouts.set(object, all);
  return all;
}

function spreadOf(reader: Reader, value: Value, argument: Node): Layout[] {
  if (value.kind === 'scalar') return [{ ...anything(), isOpen: false }];
  if (value.kind !== 'object') return [anything()];
  const own = value.isMerged ? [] : [{ literal: value.node, earlier: [], isConstant: true }];
  const isFixed = isConstant(argument);
  return layoutsOf(reader, value).map((layout) => ({
    ...layout,
    spreads: [...layout.spreads, ...own].map((it) => ({
      ...it,
      isConstant: it.isConstant && isFixed,
    })),
  }));
}

function joined(before: Layout, after: Layout): Layout {
  const entries = new Map(before.entries);
  if (after.isOpen)
    for (const [key, it] of entries) entries.set(key, { ...it, mayBeReplaced: true });
  for (const [key, it] of after.entries) entries.set(key, it);
  const keys = [...before.entries.keys()];
  const later = after.spreads.map((it) => ({ ...it, earlier: [...keys, ...it.earlier] }));
  return { entries, isOpen: before.isOpen || after.isOpen, spreads: [...before.spreads, ...later] };
}

/** What each place of an array may hold. Nothing if its length is not known. */
export function placesOf(reader: Reader, value: Value, depth = 0): Later[] | undefined {
  if (value.kind !== 'array' || depth > 20) return undefined;
  const places: Later[] = [];
  for (const element of value.node.elements) {
    if (element?.type === 'SpreadElement') {
      const [only, other] = reader.evaluate(element.argument, value.frame);
      const inner = only && !other ? placesOf(reader, only, depth + 1) : undefined;
      if (!inner) return undefined;
      for (const place of inner) places.push(place);
    } else places.push(() => (element ? reader.evaluate(element, value.frame) : UNDEFINED));
  }
  return places;
}

const items = new WeakMap<Value, Value[]>();

/** What any item of an array may be, in their order. */
export function itemsOf(reader: Reader, value: Value): Value[] {
  if (value.kind !== 'array' && value.kind !== 'list')
    return value.kind === 'scalar' ? [] : UNKNOWN;
  let found = items.get(value);
  if (found) return found;
  items.set(value, []);
  found =
    value.kind === 'list'
      ? value.items()
      : value.node.elements.flatMap((it) => (it ? elementOf(reader, it, value.frame) : []));
  items.set(value, found);
  return found;
}

/** What an element of an array, or an argument, adds. */
export function elementOf(reader: Reader, node: Node, frame: Frame | undefined): Value[] {
  if (node.type !== 'SpreadElement') return reader.evaluate(node, frame);
  // A call that is not understood is kept, since mocks may be among its arguments.
  return reader
    .evaluate(node.argument, frame)
    .flatMap((it) => (it.kind === 'unknown' ? it : itemsOf(reader, it)));
}

/** Without a key, it is any of its members. */
export function memberOf(reader: Reader, value: Value, key: string | undefined): Value[] {
  switch (value.kind) {
    case 'object':
      return layoutsOf(reader, value).flatMap(({ entries, isOpen }) => {
        if (key === undefined) return [...entries.values()].flatMap((it) => it.values());
        const entry = entries.get(key);
        if (!entry) return isOpen ? UNKNOWN : UNDEFINED;
        if (key === 'data') reader.dataRead.add(entry.property);
        return entry.mayBeReplaced ? [...entry.values(), ...UNKNOWN] : entry.values();
      });
    case 'array':
    case 'list': {
      if (key !== undefined && !/^\d+$/.test(key)) return UNKNOWN;
      const places = key === undefined ? undefined : placesOf(reader, value);
      return places ? (places[Number(key)]?.() ?? UNDEFINED) : itemsOf(reader, value);
    }
    case 'module': {
      const values = reader.exported(value.module, key);
      return values.length > 0 ? values : UNKNOWN;
    }
    case 'file':
      return key === undefined ? UNKNOWN : [{ ...value, keys: [...value.keys, key] }];
    default:
      return value.kind === 'scalar' && value.value === undefined ? UNDEFINED : UNKNOWN;
  }
}
