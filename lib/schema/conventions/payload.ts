// Where in a mutation's result the object stands that the mutation is about.
import {
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isObjectType,
} from 'graphql';
import type { Dictionary } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { type FieldPlan, innermost, planOf } from '../shapes/shapes';
import { isIdKey, mentions, nounsOf, phraseOf, readMutationName, typesByNoun } from './names';
import { isPayload, successOf } from './success';

/** A field of a payload that holds objects: `post`, `postEdge` or `returning`. */
export interface Holder {
  field: FieldPlan;
  type: GraphQLCompositeType;
  isEdge: boolean;
  /** From the field's name, then from the type's. */
  nouns: string[];
}

export const holdersOf = memoize((payload: GraphQLObjectType): Holder[] =>
  planOf(payload)
    .fields()
    .flatMap((field) => {
      const inner = innermost(field.shape);
      if (inner.kind !== 'object' || inner.isConnection) return [];
      if (field.name in successOf(payload) || /^(query|viewer)$/.test(field.name)) return [];
      const isEdge = isObjectType(inner.type) && /Edge$/.test(inner.type.name);
      const node = isEdge
        ? planOf(inner.type as GraphQLObjectType).field('node')?.shape
        : undefined;
      const { type } = node?.kind === 'object' ? node : inner;
      const nouns = [phraseOf(field.name.replace(/(?<=.)Edge$/, '')), ...nounsOf(type)];
      return [{ field, type, isEdge: node !== undefined, nouns }];
    }),
);

/** The type that a mutation is named for, as Comment for `addComment`. */
export function typeNamedBy(schema: GraphQLSchema, name: string): GraphQLObjectType | undefined {
  return readMutationName(name)
    .nouns.map((noun) => typesByNoun(schema).get(noun))
    .find(Boolean);
}

/** The holders that a mutation is named for, else the only one. None if the result is the object. */
export function subjectsOf(result: GraphQLObjectType, name: string): Holder[] {
  if (!isPayload(result)) return [];
  const holders = holdersOf(result);
  const { nouns } = readMutationName(name);
  if (nounsOf(result).some((it) => nouns.includes(it))) return [];
  const fit = (noun: string) =>
    nouns.includes(noun)
      ? 1000 - nouns.indexOf(noun)
      : mentions(phraseOf(name), noun)
        ? noun.length
        : 0;
  const fits = holders.map((holder) => Math.max(...holder.nouns.map(fit)));
  const best = Math.max(0, ...fits);
  if (best > 0) {
    const named = holders.filter((_, index) => fits[index] === best);
    // Of `issue` and `subIssue`, which are both issues, the field's name decides.
    const byField = named.filter((holder) => holder.isEdge || fit(holder.nouns[0] ?? '') === best);
    return byField.some(({ isEdge }) => !isEdge) ? byField : named;
  }
  const entities = holders.filter(({ type }) => !isPayload(type));
  const likely = entities.length > 0 ? entities : holders;
  return new Set(likely.map(({ type }) => type)).size === 1 ? likely : [];
}

/** The value of `postId`, for the first of the nouns that has one. */
export function idFor(values: Dictionary, nouns: readonly string[]): unknown {
  const keys = Object.keys(values);
  const key = nouns.map((noun) => keys.find((it) => isIdKey(it, noun))).find(Boolean);
  return key && (values[key] ?? undefined);
}

/** Whether a field of a payload is the id of the mutation's object: `deletedPostId`, `entityId`. */
export const isOwnIdField = (name: string): boolean =>
  /^(deleted|removed|destroyed|entity|record)\w*(Id|ID|_id)s?$/.test(name);
