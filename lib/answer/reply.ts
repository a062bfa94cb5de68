import { rules } from '../messages/options';
import { show } from '../messages/show';
import { platform } from '../platform';
import type { Result } from '../protocol/outcome';
import { type HeadersInput, headersRule } from '../protocol/plain-http/reply-headers';
import { operationLabel, toGraphQLCall } from '../calls/graphql-recorder';
import { andThen, type MaybeAsync } from '../timing/maybe-async';
import { copy } from '../values/copy';
import { type Dictionary, isArray, isBytes, isError, isFunction } from '../values/kinds';
import type { CustomHandler } from '../mocks/options/config';
import type { PendingOperation } from '../mocks/pending-operation';
import { badReply, guarded } from '../messages/query-mock-error';
import type { Responder } from '../mocks/mock';
import { checkReply } from '../explain/fixtures/check-reply';
import { handlerWarnings } from '../schema/handler-warnings';
import { finish, rewrite } from './finish';
import type * as forwarding from './forward';
import { relay } from './relay';
import { resultOf, toWire } from './result';

/** Makes the reply that a mock's options describe, and notes it in the call's record. */
export function makeReply(
  pending: PendingOperation,
  responder: Responder,
  isFixture: boolean,
): MaybeAsync<Result> {
  const { customHandler, status = 200, data } = responder.config;
  if (customHandler) return runHandler(pending, responder, customHandler);
  if (responder.result) return sendResult(pending, responder, responder.result);
  if (responder.source ?? responder.config.passthrough) {
    const ask = () => (require('./forward') as typeof forwarding).forward(pending);
    return andThen(responder.source?.(ask) ?? ask(), (reply) => relay(pending, responder, reply));
  }
  if (status >= 400) return finish(pending, responder, status, errorBody(pending, responder));

  const fixture = isFunction(data)
    ? guarded(responder, 'the data function', () =>
        data(copy(pending.variables), toGraphQLCall(pending.record)),
      )
    : data;
  return andThen(fixture, (given) => {
    const result = resultOf(pending, responder, given, { isFixture });
    const body = andThen(result, (it) => rewrite(pending, responder, withExtras(it, responder)));
    return andThen(body, (it) => {
      const reply = finish(pending, responder, status, it);
      if (isFixture) checkReply(pending, responder, it, given, reply.body);
      return reply;
    });
  });
}

function sendResult(
  pending: PendingOperation,
  responder: Responder,
  result: NonNullable<Responder['result']>,
) {
  return andThen(result(pending), (given) => {
    const body = rewrite(pending, responder, toWire(given, 'result', responder) as Dictionary);
    return andThen(body, (it) => {
      const reply = finish(pending, responder, 200, it);
      checkReply(pending, responder, it, given.data, reply.body);
      return reply;
    });
  });
}

function withExtras(result: Dictionary, responder: Responder): Dictionary {
  const { graphqlErrors, extensions } = responder.config;
  if (graphqlErrors) {
    const given = toWire(graphqlErrors, 'graphqlErrors', responder) as unknown[];
    result.errors = [...((result.errors ?? []) as unknown[]), ...given];
  } else result.data ??= null;
  if (extensions) result.extensions = toWire(extensions, 'extensions', responder);
  return result;
}

function errorBody({ record }: PendingOperation, responder: Responder): unknown {
  const { error, graphqlErrors, status, extensions } = responder.config;
  if (error !== undefined && !isError(error)) return toWire(error, 'error', responder);
  const message = `The ${operationLabel(record)} failed with the mocked status ${String(status)}.`;
  const errors = error ? [error] : (graphqlErrors ?? [{ message }]);
  return toWire({ errors, extensions }, 'response', responder);
}

function runHandler(pending: PendingOperation, responder: Responder, handler: CustomHandler) {
  const { method, url, headers } = pending.request;
  const { document, name } = pending.operation;
  const request = { method, url: url.href, path: url.pathname, headers: { ...headers } };
  handlerWarnings.set(request, pending.state.warn);
  const run = () =>
    handler(request, {
      query: document.text,
      operationName: name,
      variables: copy(pending.variables),
    });
  return andThen(guarded(responder, 'customHandler', run), (returned: unknown) => {
    const [status, body = '', own = {}] = isArray(returned) ? returned : [];
    const [[, isStatus], [, isHeaders]] = [rules.status, headersRule];
    if (!isStatus(status) || !isHeaders(own) || isFunction(body)) {
      const problem = `customHandler must return [status, body, headers?], not ${show(returned)}.`;
      throw badReply(responder, `${problem} For example: [200, { data }].`);
    }
    const sent = isBytes(body) ? platform.toBytes(body) : toWire(body, 'body', responder);
    const reply = finish(pending, responder, status as number, sent, own as HeadersInput);
    if (reply.status < 300) checkReply(pending, responder, sent, undefined, reply.body);
    return reply;
  });
}
