import {
  DirectiveLocation,
  getVariableValues,
  GraphQLBoolean,
  GraphQLDirective,
  GraphQLError,
  GraphQLInt,
  type GraphQLSchema,
  GraphQLString,
  validate,
} from 'graphql';
import type { Operation, ParsedDocument } from '../documents/parse';
import type { Dictionary } from '../values/kinds';
import { memoize } from '../values/memo';
import { apiOf } from './federation/supergraph';

// Replies are cut into parts after execution, so every schema accepts `@defer` and `@stream`.
const isIncremental = (name: string) => name === 'defer' || name === 'stream';

function incrementalDirectives(): GraphQLDirective[] {
  const args = { if: { type: GraphQLBoolean }, label: { type: GraphQLString } };
  const { FIELD, FRAGMENT_SPREAD, INLINE_FRAGMENT } = DirectiveLocation;
  const initialCount = { type: GraphQLInt };
  return [
    new GraphQLDirective({ name: 'defer', locations: [FRAGMENT_SPREAD, INLINE_FRAGMENT], args }),
    new GraphQLDirective({ name: 'stream', locations: [FIELD], args: { ...args, initialCount } }),
  ];
}

const validatorOf = memoize((schema: GraphQLSchema) => {
  const others = schema.getDirectives().filter(({ name }) => !isIncremental(name));
  const directives = [...others, ...incrementalDirectives()];
  const accepting = Object.create(schema) as GraphQLSchema;
  accepting.getDirectives = () => directives;
  return memoize((document: ParsedDocument) => validate(accepting, document.ast));
});

export function documentErrors(schema: GraphQLSchema, { document, kind }: Operation) {
  const errors = validatorOf(apiOf(schema))(document);
  if (errors.length > 0 || rootType(apiOf(schema), kind)) return errors;
  return [new GraphQLError(`The schema has no ${kind} type.`)];
}

export function variableErrors(schema: GraphQLSchema, { node }: Operation, variables: Dictionary) {
  const definitions = node.variableDefinitions ?? [];
  return getVariableValues(apiOf(schema), definitions, variables, { maxErrors: 50 }).errors ?? [];
}

export function rootType(schema: GraphQLSchema, kind: Operation['kind']) {
  if (kind === 'query') return schema.getQueryType();
  return kind === 'mutation' ? schema.getMutationType() : schema.getSubscriptionType();
}
