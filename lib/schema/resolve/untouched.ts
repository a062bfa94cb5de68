// Most of a reply is fields that nothing states or asks for. Those are made here in one go, at a
// third of the cost of "the long way", which is resolve-field.ts. spec/schema/untouched holds the
// two to the same values.
import type { GraphQLObjectType } from 'graphql';
import { type Dictionary, isObject, read } from '../../values/kinds';
import { limitOf } from '../conventions/input';
import { cursorAt } from '../generate/cursors';
import { hashText, mix, pick } from '../generate/hash';
import { entitySeed, fieldSeed, generateId, type Place } from '../generate/identity';
import { orVisible } from '../generate/visible';
import { DERIVED, GENERATED } from '../run/layers';
import { FakeObject, type FieldVisit, type Page, type Run } from '../run/run';
import { statedValuesOf } from '../run/stated-values';
import { type FieldPlan, possibleTypes, type ShapeOf } from '../shapes/shapes';
import { DEFAULT_TOTAL, factOf, pageOf } from './connection';
import { Finished } from './executor';
import { DEFAULT_LENGTH, generatedLeaf, within } from './place';
import type { Selected } from './selections';

/** A leaf of an object that went the long way, as it travels. */
export function untouchedLeaf(run: Run, parent: unknown, field: FieldPlan): unknown {
  if (!(parent instanceof FakeObject)) return undefined;
  const { settings } = run;
  const { name, shape } = field as FieldPlan & { shape: ShapeOf<'leaf'> };
  if (!run.fill || settings.nulls > 0) return undefined;
  const top = parent.layers[0];
  if (top?.origin === DERIVED && name === 'totalCount' && shape.type.name === 'Int')
    return top.value?.[name];
  if (top || (parent.asked && name in parent.asked)) return undefined;
  if (settings.hasMocks && settings.mocksOf(shape.type.name).length > 0) return undefined;
  const id = field === parent.plan.id ? parent.id : undefined;
  if (id && id.origin !== GENERATED) return undefined;
  return id ? id.value : field.generate(hashText(parent.seed, name), parent.seed);
}

/** The fields that have been found to need the long way, here or further down. */
const touched = new WeakSet<Selected>();
const TOUCHED = /* @__PURE__ */ new Error('The field needs the long way.');

const NO_ARGUMENTS = {};
const IN_A_LIST = [0];

/** What the fields of an object follow from. */
interface Owner {
  seed: number;
  /** Where it stands, if it is an edge. */
  edge: Pick<Place, 'seed' | 'index'> | undefined;
  page: Page | undefined;
}

export class Untouched {
  constructor(
    private readonly run: Run,
    private readonly spend: (cost: number) => boolean,
    private readonly argumentsOf: (field: Selected) => Dictionary,
  ) {}

  /** Whether nothing but `data` and the request can state a value in this run. */
  static suits({ fill, settings, rows, realValues }: Run): boolean {
    return fill && !settings.hasMocks && settings.nulls === 0 && !rows && !realValues;
  }

  /** The field with all that is below it, or nothing if it needs the long way. */
  finish(visit: FieldVisit, field: Selected): Finished | undefined {
    const { run, parent, info } = visit;
    const { place, asked } = parent;
    const { name } = visit.field;
    const isOfMutation = run.operation.kind === 'mutation' && (place.call ?? !info.path.prev);
    if (field.shape.kind === 'leaf' || touched.has(field) || isOfMutation) return undefined;
    if (place.limit !== undefined || (asked && read(asked, name) !== undefined)) return undefined;
    if (statedValuesOf(visit, name, field.key).length > 0) return undefined;

    const { count } = run;
    const owner = { seed: parent.seed, edge: place.isEdge ? place : undefined, page: parent.page };
    try {
      return new Finished(this.#field(field, owner, undefined));
    } catch {
      // The long way also knows how to report an error, such as that of a negative page size.
      run.count = count;
      touched.add(field);
      return undefined;
    }
  }

  /** `fact` is what a connection's page says of the field. */
  #field(field: Selected, owner: Owner, fact: unknown): unknown {
    const plan = field.plan as FieldPlan;
    const { name, shape } = plan;
    const args: Dictionary = plan.takesArguments ? this.argumentsOf(field) : NO_ARGUMENTS;
    const isPaged = shape.kind === 'object' && shape.isConnection;
    const node = name === 'node' ? owner.edge : undefined;
    const seed = node
      ? node.seed
      : fieldSeed(owner.seed, name, plan.takesArguments ? args : undefined, isPaged);
    const index = node ? node.index : 0;
    // Arguments may say what the value is.
    const mayAsk =
      shape.kind === 'list' ? args.ids : shape.type.name === 'ID' || shape.kind === 'object';
    if (plan.takesArguments && mayAsk && !isPaged && Object.keys(args).length > 0) throw TOUCHED;

    if (shape.kind === 'object') {
      if (fact !== undefined && (!isObject(fact) || !shape.isConcrete || isPaged)) throw TOUCHED;
      return this.#object(field, shape, args, seed, index, false, fact);
    }
    if (shape.kind === 'leaf') {
      if (isObject(fact)) throw TOUCHED;
      if (fact === null && !shape.required) return null;
      const cursor = owner.edge && name === 'cursor' ? cursorAt(owner.edge.index) : undefined;
      const value =
        fact ?? cursor ?? generatedLeaf(plan, shape.type, owner.seed, { seed, index, steps: [] });
      return shape.type.serialize(value);
    }

    const { item } = shape;
    if (item.kind === 'list' || fact !== undefined || owner.edge) throw TOUCHED;
    const page = name === 'edges' || name === 'nodes' ? owner.page : undefined;
    const shared = page ? page.seed : mix(seed, index);
    const usual = () => within(this.run.settings.lengthsOf(plan), shared) ?? DEFAULT_LENGTH;
    const length = page ? page.size : Math.min(usual(), limitOf(args) ?? Infinity);
    const items: unknown[] = [];
    if (!this.spend(length)) return items;
    for (let index = page ? page.start : 0; items.length < length; index++) {
      items.push(
        item.kind === 'object'
          ? this.#object(field, item, args, shared, index, !!page && name === 'edges', undefined)
          : item.type.serialize(
              generatedLeaf(plan, item.type, owner.seed, { seed: shared, index, steps: IN_A_LIST }),
            ),
      );
    }
    return items;
  }

  #object(
    field: Selected,
    shape: ShapeOf<'object'>,
    args: Dictionary,
    seed: number,
    index: number,
    isEdge: boolean,
    facts: Dictionary | undefined,
  ): Dictionary {
    const { schema, settings } = this.run;
    let type = shape.type as GraphQLObjectType;
    if (!shape.isConcrete) {
      const [types, n] = [possibleTypes(schema, shape.type), mix(seed, index)];
      type = orVisible(pick(types, n), types, n);
    }
    const { fields, cost, plan } = field.below.on(type);
    const result: Dictionary = {};
    if (!this.spend(cost)) return result;

    const place = { seed, index };
    const id = plan.id && generateId(type, plan.id.shape.type, place);
    const own = plan.id
      ? entitySeed(settings.seed, type, id)
      : hashText(mix(seed, index), type.name);
    const owner: Owner = { seed: own, edge: isEdge ? place : undefined, page: undefined };
    if (shape.isConnection) {
      const total = within(settings.totalsOf(field.plan as FieldPlan, type), seed) ?? DEFAULT_TOTAL;
      owner.page = pageOf(seed, total, args);
    }

    for (let at = 0; at < fields.length; at++) {
      const below = fields[at] as Selected;
      const { key, plan: leaf } = below;
      if (key === '__proto__' || (!leaf && below.shape.kind !== 'leaf')) throw TOUCHED;
      const { name } = below.definition;
      const fact = owner.page ? factOf(name, owner.page, cursorAt) : facts && read(facts, name);
      if (!leaf) result[key] = type.name;
      else if (leaf === plan.id) result[key] = id;
      else if (leaf.isPlainLeaf && fact === undefined)
        result[key] = leaf.generate(hashText(own, name), own);
      else result[key] = this.#field(below, owner, fact);
    }
    return result;
  }
}
