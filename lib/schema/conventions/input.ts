// What a field's arguments say, whichever way they are wrapped.
import { type GraphQLLeafType, type GraphQLObjectType, isSpecifiedScalarType } from 'graphql';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import { fitsLeaf } from '../shapes/check-fixture';
import { planOf } from '../shapes/shapes';
import { nounsOf, phraseOf } from './names';

export interface Input {
  /** The arguments and what their wrappers hold, as one flat object. */
  values: Dictionary;
  /** The arguments that were not in a wrapper. */
  outer: Dictionary;
  /** What picks the rows. */
  where?: Dictionary;
  /** The entries of a mutation of several objects, each of which may pick its own rows. */
  many?: Input[];
}

const selectors = /^(where|filters?|filterBy|condition|pk_columns|by|identifier)$/;
const wrappers =
  /^_?set$|(input|data|object|patch|record|attribute|param|payload|field|value|change|create|update)s?$/i;
/** Narrower, as `metadata` and `customFields` are lists within one object. */
const lists = /^(data|(object|record|update|create|patche?|payload|change)s?)$|inputs?$/i;
const notValues = /^(order|sort|on_?conflict|pagin|_)/i;

export const isSelector = (key: string): boolean => selectors.test(key);
export const holdsObjects = ({ name }: GraphQLLeafType): boolean =>
  /json|any|map|hash|hstore|generic|mixed|object$|meta|^geo/i.test(name);

/** Sorts the arguments of a field that is about `type`. */
export function readInput(type: GraphQLObjectType, args: Dictionary): Input {
  const plan = planOf(type);

  function isWrapper(key: string, value: Dictionary, isOuter: boolean): boolean {
    const shape = plan.field(key)?.shape;
    const isNamed = wrappers.test(key) || nounsOf(type).includes(phraseOf(key));
    if (!shape) return isNamed || (isOuter && !notValues.test(key));
    // `data` or `comment` may be both a field and the wrapper of all the fields.
    const mayWrap = shape.kind === 'leaf' && (isNamed || !holdsObjects(shape.type));
    return isOuter && mayWrap && Object.keys(value).some((it) => plan.field(it));
  }

  const isList = (key: string, isOnlyArgument: boolean) =>
    (isOnlyArgument ? wrappers : lists).test(key) || nounsOf(type).includes(phraseOf(key));

  function flatten(object: Dictionary, isOuter: boolean, input: Input): Dictionary {
    const [own, inner]: [Dictionary, Dictionary] = [{}, {}];
    for (const [key, value] of Object.entries(object)) {
      const items = isArray(value) && !plan.field(key) && value.every(isObject) && value;
      if (isObject(value) && isSelector(key) && !plan.field(key)) {
        input.where = { ...input.where, ...value };
      } else if (isObject(value) && isWrapper(key, value, isOuter)) {
        Object.assign(inner, flatten(value, false, input));
      } else if (items && key === 'where') {
        input.many = items.map((where) => read({ where }, false));
      } else if (items && isList(key, isOuter && Object.keys(object).length === 1)) {
        input.many = items.map((item) => read(item, false));
      } else if (value !== undefined) own[key] = value;
    }
    if (isOuter) input.outer = own;
    return { ...inner, ...own };
  }

  function read(object: Dictionary, isOuter: boolean): Input {
    const input: Input = { values: {}, outer: {} };
    input.values = flatten(object, isOuter, input);
    return input;
  }

  return read(args, true);
}

/** The value inside `{ set: … }`, `{ _eq: … }`, `{ connect: … }` and the like. */
export function unwrap(value: unknown): unknown {
  const [key = '', other] = isObject(value) ? Object.keys(value) : [];
  const isOperator = /^(set|_?eq|equals|equalTo|connect|create|data)$/.test(key);
  return isOperator && other === undefined ? (value as Dictionary)[key] : value;
}

/** An input's value as a field of this type holds it, or `undefined` if it cannot. */
export function toLeaf(type: GraphQLLeafType, given: unknown): unknown {
  if (holdsObjects(type) && !isSpecifiedScalarType(type)) return given;
  const value = unwrap(given);
  if (typeof value === 'object') return undefined;
  if (fitsLeaf(type, value)) return value;
  // An `ID` argument is text, and the field may be an Int.
  const isDigits = typeof value === 'string' && /^\d+$/.test(value);
  return isDigits && fitsLeaf(type, Number(value)) ? Number(value) : undefined;
}

/** A paging argument, also inside `pagination` and the like. */
export function pagingNumber(args: Dictionary, names: RegExp): number | undefined {
  for (const key in args) {
    const value = args[key];
    if (typeof value === 'number' && names.test(key)) return value;
    if (!isObject(value) || !/^(pag|options$|input$|params$)/.test(key)) continue;
    const inner = pagingNumber(value, names);
    if (inner !== undefined) return inner;
  }
  return undefined;
}

const limits = /^(limit|take|first|last|per_?page|page_?size)$/i;

/** The most items that the arguments ask for. Only Prisma's `take` may be negative: from the end. */
export function limitOf(args: Dictionary): number | undefined {
  const limit = pagingNumber(args, limits);
  if (limit === undefined || (limit < 0 && limit !== args.take)) return undefined;
  return Math.floor(Math.abs(limit));
}
