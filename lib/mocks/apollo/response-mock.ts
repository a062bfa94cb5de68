// Apollo's `{ request, result }` objects as mocks, by the rules of its MockLink. Loaded on first use.
import { isDocumentInput, type Operation } from '../../documents/parse';
import { scopeOf, usedVariables } from '../../documents/selection';
import { idleKeys } from './idle-keys';
import { type Site, siteOfItem } from '../../messages/call-site';
import { checkValue, type Rule, rules, usageError } from '../../messages/options';
import { badReply, guarded } from '../../messages/query-mock-error';
import { show } from '../../messages/show';
import type { Incoming } from '../../protocol/operation';
import { andThen, type MaybeAsync } from '../../timing/maybe-async';
import { copy } from '../../values/copy';
import { fits } from '../../values/differences';
import { canonical } from '../../values/json';
import { obtain } from '../../values/memo';
import { type Dictionary, isArray, isFunction, isObject } from '../../values/kinds';
import { operationIn } from '../match/target';
import { expectedValues, indexBy, type VariableMatcher } from '../match/variables';
import { Mock, type Responder } from '../mock';
import { checkFixturesRule } from '../options/check-config';
import type { MockState } from '../state';
import { documentDifference, serverVariables } from './same-document';
import type { MockedResponse } from './types';

const objectOrFunction: Rule = ['an object or a function', (it) => isObject(it) || isFunction(it)];
const isDelay = (value: unknown) => value === Infinity || rules.milliseconds[1](value);

const responseRules = {
  request: rules.object,
  variableMatcher: rules.function,
  result: objectOrFunction,
  newData: rules.function,
  error: rules.anything,
  delay: ['milliseconds, Infinity or a function', (it) => isDelay(it) || isFunction(it)],
  maxUsageCount: rules.positive,
  checkFixtures: checkFixturesRule,
} satisfies Record<keyof MockedResponse, Rule>;

/** Registers all of them, or none if one is unusable. */
export function registerResponses(given: unknown, site: Site, state: MockState): Mock[] {
  checkValue('mockResponses', 'the mocks', given, ['an array of { request, result }', isArray]);
  const mocks = Array.from(given as unknown[], (response, index) => {
    const owner = `mockResponses: mocks[${index}]`;
    checkResponse(owner, response);
    return new ResponseMock(owner, response, siteOfItem(site, index), state);
  });
  for (const mock of mocks) {
    mock.array = mocks;
    state.register(mock, idleKeys(mock.response));
  }
  return mocks;
}

function checkResponse(owner: string, response: unknown): asserts response is MockedResponse {
  if (!isObject(response) || !isObject(response.request)) {
    const advice = 'For { name, data }, use mockQuery.';
    throw usageError(owner, `expected { request, result }, but got ${show(response)}. ${advice}`);
  }
  const { query, variables } = response.request;
  checkValue(owner, '"request.query"', query, ['a GraphQL document', isDocumentInput]);
  checkValue(owner, '"request.variables"', variables ?? {}, objectOrFunction);
  for (const [key, rule] of Object.entries<Rule>(responseRules)) {
    const value = response[key] ?? undefined;
    if (value !== undefined) checkValue(owner, `"${key}"`, value, rule);
  }
  if (variables && response.variableMatcher) {
    throw usageError(owner, '"variableMatcher" is used instead of "request.variables". Keep one.');
  }
}

class ResponseMock extends Mock implements Responder {
  readonly #response: MockedResponse;

  constructor(owner: string, response: MockedResponse, site: Site, state: MockState) {
    const { request, error, maxUsageCount, checkFixtures } = response;
    const mocked = operationIn(owner, request.query, state.settings.limits.depth);
    const target = { by: 'name', key: mocked.name ?? '', kind: mocked.kind } as const;
    const config = { times: maxUsageCount ?? 1, networkError: error, checkFixtures };
    super({ target, matcher: matcherOf(owner, response, mocked) }, config, site, state);
    this.#response = { ...response };
    this.response = response;
    this.requeues = !!response.newData;
    this.objection = (sent) => documentDifference(mocked, sent);
  }

  readonly result = (incoming: Incoming): MaybeAsync<Dictionary> => {
    const { newData, result } = this.#response;
    const source = newData ?? result;
    const name = newData ? 'newData' : 'the result function';
    const made = isFunction(source)
      ? guarded(this, name, () => source(withDefaults(incoming.operation, incoming.variables)))
      : source;
    return andThen(made, (body) => {
      if (isObject(body)) return body;
      const problem = source
        ? `${name} must return { data } or { errors }, not ${show(body)}.`
        : 'it needs a "result", an "error" or a "delay" of Infinity.';
      throw badReply(this, problem);
    });
  };

  readonly delay = ({ operation, variables }: Incoming): number => {
    const { delay } = this.#response;
    if (typeof delay !== 'function') return delay ?? 0;
    const made = guarded(this, 'the delay function', () =>
      delay({
        query: operation.document.ast,
        operationName: operation.name,
        operationType: operation.kind,
        variables: withDefaults(operation, variables),
      }),
    );
    if (isDelay(made)) return made as number;
    throw badReply(this, `the delay function must return milliseconds, not ${show(made)}.`);
  };
}

const withDefaults = (operation: Operation, variables: Dictionary): Dictionary =>
  copy(scopeOf(operation, variables).variables);

const keyMakers = new WeakMap<object, (sent: Dictionary) => [string]>();

/** By the variables that reach the server, since HttpLink drops the others. */
function keyMakerFor(mocked: Operation) {
  return obtain(keyMakers, mocked.node, () => {
    const used = [...serverVariables(mocked)];
    return (sent) => {
      const { variables } = scopeOf(mocked, sent);
      return [canonical(used.map((name) => variables[name]))];
    };
  });
}

function matcherOf(owner: string, response: MockedResponse, mocked: Operation): VariableMatcher {
  const { variables } = response.request;
  const predicate = isFunction(variables) ? variables : response.variableMatcher;
  if (predicate) {
    return {
      predicate: isFunction(variables) ? 'request.variables' : 'variableMatcher',
      accepts: (sent) => predicate(withDefaults(mocked, sent)) as boolean,
    };
  }

  const wanted = { ...withDefaults(mocked, {}), ...expectedValues(owner, variables) };
  const sides = (sent: Dictionary, { document }: Operation) => {
    const actual = withDefaults(mocked, sent);
    // MockLink sees the variables that the operation does not use, but HttpLink drops them.
    const used = usedVariables((document.text ? document : mocked.document).ast);
    const travels = ([name]: [string, unknown]) => used.has(name) || Object.hasOwn(sent, name);
    const travelling = (all: Dictionary) => Object.fromEntries(Object.entries(all).filter(travels));
    return { expected: travelling(wanted), actual: travelling(actual) };
  };
  const keysOf = keyMakerFor(mocked);
  return {
    sides,
    index: indexBy(keysOf, wanted, (it) => keysOf(it)[0]),
    accepts(sent, operation) {
      const { expected, actual } = sides(sent, operation);
      return fits(expected, actual);
    },
  };
}
