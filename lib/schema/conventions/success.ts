// How a mutation's result tells success from failure.
import {
  type GraphQLCompositeType,
  type GraphQLObjectType,
  isEnumType,
  isObjectType,
} from 'graphql';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { toWords } from '../../values/words';
import { MockList } from '../markers';
import { type FieldPlan, innermost, planOf, type Shape } from '../shapes/shapes';

const errorName =
  /\b(error|exception|failure|failed|fault)s?( (result|payload|response|type|interface))?$/;
const troubleWords =
  /\b(errors?|problems?|invalid|denied|forbidden|unauthori[sz]ed|unauthenticated|throttled|rejected|declined|conflict|not|already|taken|expired|exceeded|missing|required|violations?|validation|duplicate|insufficient|limited|unavailable|too|wrong|incorrect|bad|cannot)\b/;

const errorField =
  /\b(error|problem|failure|violation)s?( (message|code|type|detail|reason|description|count|list|info|field)s?)?$|^failed\b/;

const isNamedError = ({ name }: { name: string }) => errorName.test(toWords(name));

/** 0 for a result, 1 for what has only a message, and more for what is named as an error. */
export const errorRank = memoize((type: GraphQLObjectType): number => {
  if ([type, ...type.getInterfaces()].some(isNamedError)) return 3;
  const words = toWords(type.name);
  if (planOf(type).id || /\b(success|ok)\b/.test(words)) return 0;
  if (troubleWords.test(words)) return 2;
  const fields = Object.keys(type.getFields());
  return Number(fields.every((it) => /^(messages?|errors|code|reason|field|path)$/.test(it)));
});

/** Of a union's members, those that are least like an error. */
export function successTypes(types: readonly GraphQLObjectType[]): GraphQLObjectType[] {
  const least = Math.min(...types.map(errorRank));
  return types.filter((type) => errorRank(type) === least);
}

/** `true`, or an enum's `SUCCESS`: what a leaf that tells the outcome says when all went well. */
export function successLeaf(shape: Shape): unknown {
  if (shape.kind !== 'leaf') return undefined;
  if (!isEnumType(shape.type)) return shape.type.name === 'Boolean' || undefined;
  return shape.type.getValues().find(({ name }) => /^(success(ful)?|succeeded|ok)$/i.test(name))
    ?.name;
}

function successValue({ name, shape }: FieldPlan, isEntity: boolean): unknown {
  const words = toWords(name);
  const { type } = innermost(shape);
  if (/^((is|was) )?(ok|success(ful)?|succeeded)$/.test(words)) return successLeaf(shape);
  // An entity's `status` or `lastError` is data, and says nothing of this mutation.
  if (isEntity && !/^(\w+ )?errors$|^error$/.test(words)) return undefined;
  if (/^(result|status|outcome|code|deleted|removed)$/.test(words)) return successLeaf(shape);

  const isObjects = innermost(shape).kind === 'object';
  // The `problem` that `createProblem` returns is a thing, with an id.
  const isThing = isObjects && !isPayload(type as GraphQLCompositeType) && !/errors?$/.test(words);
  if (isThing || !(errorField.test(words) || (isObjects && isNamedError(type)))) return undefined;
  if (shape.kind === 'list') return [];
  if (type.name === 'Boolean' && (shape.required || words !== 'error')) return false;
  if (type.name === 'Int' && /\b(count|errors)$/.test(words)) return 0;
  return shape.required ? undefined : null;
}

/** The values of the fields that tell the outcome, when all went well. */
export const successOf = memoize((type: GraphQLObjectType): Dictionary => {
  const isEntity = !isPayload(type);
  const entries = planOf(type)
    .fields()
    .map((field) => [field.name, successValue(field, isEntity)] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
});

/** Whether a type is a report on a mutation, rather than a thing with an identity. */
export function isPayload(type: GraphQLCompositeType): boolean {
  if (!('getFields' in type)) return true;
  const { id, _id, clientMutationId } = type.getFields();
  return !(id ?? _id) || Boolean(clientMutationId) || /(Payload|Response)$/.test(type.name);
}

/** Whether what a test wrote for a result makes it a failure. */
export function statesFailure(type: unknown, stated: unknown): boolean {
  if (!isObjectType(type) || !isObject(stated)) return false;
  return Object.entries(successOf(type)).some(([name, good]) => {
    const value = stated[name];
    if (isArray(value) || value instanceof MockList) return value.length > 0;
    return value !== undefined && value !== null && typeof value !== 'function' && value !== good;
  });
}
