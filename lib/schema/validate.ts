import {
  DirectiveLocation,
  getVariableValues,
  GraphQLBoolean,
  GraphQLDirective,
  GraphQLError,
  GraphQLInt,
  type GraphQLSchema,
  GraphQLString,
  KnownDirectivesRule,
  NoUnusedFragmentsRule,
  OverlappingFieldsCanBeMergedRule,
  specifiedRules,
  validate,
  type ValidationRule,
} from 'graphql';
import type { Operation, ParsedDocument } from '../documents/parse';
import { plural } from '../messages/show';
import type { Dictionary } from '../values/kinds';
import { memoize } from '../values/memo';
import { Conflicts } from './conflicts';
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
  return memoize((document: ParsedDocument) => validateWithinLimit(accepting, document));
});

/** Validation follows a fragment wherever it is merged with others, and there can be no end to those. */
const MOST_STEPS = 1_000_000;

function validateWithinLimit(
  schema: GraphQLSchema,
  document: ParsedDocument,
): readonly GraphQLError[] {
  let steps = 0;
  function step(count: number): void {
    if ((steps += count) <= MOST_STEPS) return;
    throw new GraphQLError(
      `Validating the document takes more than the limit of ${plural(MOST_STEPS, 'step')}. ` +
        'Spread its fragments in fewer places.',
    );
  }
  // In older versions of graphql, the rule on the depth of introspection takes every route to a fragment.
  const counting: ValidationRule = (context) => {
    const getFragment = context.getFragment.bind(context);
    context.getFragment = (name) => (step(1), getFragment(name));
    return {};
  };

  const conflicts = new Conflicts(document, step);
  // A component's fragments have not been through its client, which takes out its own directives.
  const idle: ValidationRule[] =
    document.operations.length > 0 ? [] : [NoUnusedFragmentsRule, KnownDirectivesRule];
  const rules = specifiedRules.filter((rule) => !idle.includes(rule));
  const others = rules.filter((rule) => rule !== OverlappingFieldsCanBeMergedRule);
  try {
    const errors = validate(schema, document.ast, [counting, ...others, conflicts.rule]);
    if (conflicts.suspects.size === 0) return errors;
    if (conflicts.isShort) return validate(schema, document.ast, rules);
    return [
      ...errors,
      ...validate(schema, conflicts.pairsDocument, [OverlappingFieldsCanBeMergedRule]),
    ];
  } catch (error) {
    if (error instanceof GraphQLError) return [error];
    throw error;
  }
}

export const errorsIn = (schema: GraphQLSchema, document: ParsedDocument) =>
  validatorOf(apiOf(schema))(document);

export function documentErrors(schema: GraphQLSchema, { document, kind }: Operation) {
  const errors = errorsIn(schema, document);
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
