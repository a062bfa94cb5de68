import { isDocumentInput } from '../../documents/parse';
import { checkOptions, oneOf, type Rule, rules, usageError } from '../../messages/options';
import { headersRule } from '../../protocol/reply-headers';
import { isArray, isError, isFunction, isObject } from '../../values/kinds';
import type { MatchConfig, MockGraphQLConfig } from './config';

export const checkFixturesRule = oneOf('warn', 'fail', 'off');

export const matchRules = {
  name: rules.pattern,
  query: ['a GraphQL document, as text or as an AST', isDocumentInput],
  field: rules.text,
  operation: oneOf('query', 'mutation', 'subscription'),
  variables: rules.object,
  matchOnVariables: rules.boolean,
  ignoreThesePropertiesInVariables: rules.texts,
  matchVariables: rules.function,
  persist: rules.boolean,
  times: rules.positive,
  responseHeaders: headersRule,
  checkFixtures: checkFixturesRule,
} satisfies Record<keyof MatchConfig, Rule>;

export const errorsRule: Rule = [
  'an array of Errors or of objects such as { message }',
  (value) => isArray(value) && value.every(isObject),
];

export const replyRules = {
  ...matchRules,
  data: [
    'an object, null or a function (for a failure, use graphqlErrors or networkError)',
    (value) => value === null || (isObject(value) && !isError(value)) || isFunction(value),
  ],
  graphqlErrors: errorsRule,
  extensions: rules.object,
  status: rules.status,
  error: [
    'an object or a string',
    (value) => typeof value === 'object' || typeof value === 'string',
  ],
  networkError: [
    'true, an Error or { code, message }',
    (value) => typeof value === 'boolean' || isObject(value),
  ],
  delay: rules.milliseconds,
  customHandler: rules.function,
  changeServerResponse: rules.function,
} satisfies Record<keyof MockGraphQLConfig, Rule>;

export function checkConfig(owner: string, config: MockGraphQLConfig, known: Record<string, Rule>) {
  const first: unknown = isArray(config) ? config[0] : config;
  if (isObject(first) && ('request' in first || 'result' in first)) {
    const advice = 'Pass an array of them to queryMock.mockResponses(mocks).';
    throw usageError(owner, `{ request, result } is the form of Apollo's mocks. ${advice}`);
  }
  // The nearest spelling would be "error", which means something else.
  if (isObject(config) && 'errors' in config) {
    throw usageError(owner, 'unknown option "errors". Did you mean "graphqlErrors"?');
  }
  checkOptions(owner, config, known);
  const { name, query, field, persist, times = 1 } = config;
  if (name === undefined && query === undefined && field === undefined) {
    throw usageError(owner, 'say which operation to answer, with "name", "query" or "field".');
  }
  if (field !== undefined && (name ?? query) !== undefined) {
    throw usageError(owner, '"field" is used instead of "name" and "query". Keep one of them.');
  }
  if (persist === false && times !== 1) {
    throw usageError(owner, `"persist: false" means one use, but "times" is ${times}. Keep one.`);
  }
}
