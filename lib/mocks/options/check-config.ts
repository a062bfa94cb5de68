import { isDocumentInput } from '../../documents/parse';
import { isRelayArtifact } from '../../documents/relay';
import { checkOptions, oneOf, type Rule, rules, usageError } from '../../messages/options';
import { headersRule } from '../../protocol/plain-http/reply-headers';
import { isArray, isError, isFunction, isObject } from '../../values/kinds';
import type { MatchConfig, MockGraphQLConfig } from './config';

export const checkFixturesRule = oneOf('warn', 'fail', 'off');

export const matchRules = {
  name: rules.pattern,
  query: [
    "a GraphQL document, as text or as an AST, or Relay's artifact of an operation",
    (value) => isDocumentInput(value) || isRelayArtifact(value),
  ],
  field: rules.text,
  args: rules.object,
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
  passthrough: rules.boolean,
  changeServerResponse: rules.function,
} satisfies Record<keyof MockGraphQLConfig, Rule>;

const ownReply = [
  'data',
  'graphqlErrors',
  'extensions',
  'status',
  'error',
  'networkError',
  'customHandler',
] as const;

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
  // Someone who comes from nock may mean the request's headers.
  if (isObject(config) && 'headers' in config) {
    const advice =
      'To check those of the request, call assertCalledWith({ headers }) on the handle.';
    throw usageError(owner, `unknown option "headers". Did you mean "responseHeaders"? ${advice}`);
  }
  checkOptions(owner, config, known);
  const { name, query, field, persist, times = 1 } = config;
  if (name === undefined && query === undefined && field === undefined) {
    const problem = 'say which operation to answer, with "name", "query" or "field".';
    throw usageError(owner, `${problem} For any operation, write name: /.*/.`);
  }
  if (field !== undefined && (name ?? query) !== undefined) {
    throw usageError(owner, '"field" is used instead of "name" and "query". Keep one of them.');
  }
  if (config.args && field === undefined) {
    const advice = 'Give "field" instead of "name", or write the values into "query".';
    throw usageError(owner, `"args" are the arguments of a root field. ${advice}`);
  }
  const own = config.passthrough && ownReply.find((option) => config[option] !== undefined);
  if (own) {
    const advice = 'Keep one of them; "changeServerResponse" can edit the real reply.';
    throw usageError(
      owner,
      `"passthrough" replies with what the real service sends, not with "${own}". ${advice}`,
    );
  }
  if (persist === false && times !== 1) {
    throw usageError(owner, `"persist: false" means one use, but "times" is ${times}. Keep one.`);
  }
}
