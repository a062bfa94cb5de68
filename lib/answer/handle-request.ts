import { GraphQLError } from '../documents/graphql';
import { describeGraphQLError } from '../documents/parse';
import { printOnce } from '../messages/print-warning';
import { messageOf, show } from '../messages/show';
import type { Settings } from '../mocks/options/settings';
import { preflightReply, withCors } from '../protocol/plain-http/cors';
import { decode } from '../protocol/decode';
import { encode, encodeBatch } from '../protocol/encode';
import type { Endpoint } from '../protocol/endpoint';
import { type PlainReply, type PlainRequest, Refusal } from '../protocol/plain-http/messages';
import { readOperation } from '../protocol/operation';
import type { Outcome } from '../protocol/outcome';
import { notFound, persistedIdOf, UnknownHash, UnknownId } from '../protocol/persisted';
import { isPromise } from '../timing/maybe-async';
import { type Dictionary, isArray, isObject } from '../values/kinds';
import { answer } from './answer-operation';
import { isPlaceholder, withoutDocument } from './without-document';
import { QueryMockError } from '../messages/query-mock-error';
import { withoutSecrets } from '../explain/secrets';
import type { MockState } from '../mocks/state';

const PLAIN_TEXT =
  'GraphQL was posted as "text/plain", which is the default of fetch. It is answered here, but many ' +
  'servers refuse it. If yours does, send the header "content-type: application/json".';

/** The core: from a plain request to a plain reply, with whichever state is current on arrival. */
export function createEndpoint(settings: Settings, current: () => MockState): Endpoint {
  return {
    limits: settings.limits,
    // Not a getter: V8 keeps those in old space, and with this one each test's whole state.
    untilCleanup: () => settings.untilCleanup,
    handle: async (request) => withCors(await handle(current(), request), request),
    operate: (body, request) => operate(current(), body, request, false),
    report: (problem, request) => report(current(), problem, request),
    warn: (message, print) => current().warn(message, print),
  };
}

async function handle(state: MockState, request: PlainRequest): Promise<PlainReply> {
  if (request.method === 'OPTIONS') return preflightReply(request);

  let body;
  const done = state.running.begin(request.client);
  try {
    body = decode(request, state.settings.limits, () => state.warn(PLAIN_TEXT, printOnce));
    if (isPromise(body)) body = await body;
  } catch (error) {
    return encode(turnAway(state, error, request), request);
  } finally {
    done();
  }
  if (!isArray(body)) return encode(await operate(state, body, request, false), request);
  const outcomes = await Promise.all(body.map((slot) => operate(state, slot, request, true)));
  return encodeBatch(outcomes, request);
}

async function operate(state: MockState, body: unknown, request: PlainRequest, batched: boolean) {
  let incoming;
  try {
    const read = readOperation(body, request, state.settings.limits, state.persisted);
    incoming = isPromise(read) ? await read : read;
  } catch (error) {
    incoming = withoutDocument(error, state, body as Dictionary, request);
    if (!incoming) return turnAway(state, error, request, isObject(body) ? body : {});
  }
  return answer(state, incoming, batched);
}

/** The outcome of a request that holds no operation to run. */
function turnAway(
  state: MockState,
  error: unknown,
  request: PlainRequest,
  body: Dictionary = {},
): Outcome {
  if (error instanceof UnknownHash) return { kind: 'rejected', status: 200, errors: [notFound] };

  let outcome: Outcome = { kind: 'rejected', status: 400, errors: [{ message: messageOf(error) }] };
  let problem = messageOf(error);
  if (error instanceof Refusal) {
    outcome = { ...outcome, status: error.status, headers: error.headers };
  } else if (error instanceof UnknownId) {
    outcome = { kind: 'rejected', errors: [notFound, ...outcome.errors] };
    const dropped = state.dropped.findLast(({ target }) => target.id === persistedIdOf(body));
    if (dropped)
      problem += ` Its mock at ${dropped.site()} was dropped by the last setup() or reset().`;
  } else if (error instanceof GraphQLError) {
    outcome = { kind: 'rejected', errors: [error.toJSON()] };
    problem = `${describeGraphQLError(error)} The document is ${show(body.query, 200)}.`;
    if (isPlaceholder(body.query) && !state.settings.fake)
      problem += ' If that is a placeholder, give it to a mock as its "name".';
  }
  report(state, `A ${request.method} to ${request.url.pathname} was refused. ${problem}`, request);
  return outcome;
}

function report(state: MockState, problem: string, request: PlainRequest): void {
  state.report(new QueryMockError(withoutSecrets(problem, request)), state.keepFor(request));
}
