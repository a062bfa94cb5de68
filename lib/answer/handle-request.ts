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
import { type Incoming, readOperation } from '../protocol/operation';
import type { Outcome } from '../protocol/outcome';
import { notFound, persistedIdOf, UnknownHash, UnknownId } from '../protocol/persisted';
import { all, andThen, attempt, isPromise, type MaybeAsync } from '../timing/maybe-async';
import { type Dictionary, isArray, isObject } from '../values/kinds';
import { answer, type Taken } from './answer-operation';
import { isPlaceholder, mocksNamed, withoutDocument } from './without-document';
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
    // Only a whole body can be passed on.
    const isWhole =
      !request.hasWrongLength && request.body.length <= state.settings.limits.bodyBytes;
    const reply = isWhole && request.fallback && (await request.fallback());
    return reply || encode(turnAway(state, error, request), request);
  } finally {
    done();
  }
  if (request.fallback) return handleWithFallback(state, body, request, request.fallback);
  if (!isArray(body)) return encode(await operate(state, body, request, false), request);
  const outcomes = await Promise.all(body.map((slot) => operate(state, slot, request, true)));
  return encodeBatch(outcomes, request);
}

/** The fallback gets a request only if no mock fits any of its operations. */
async function handleWithFallback(
  state: MockState,
  body: unknown,
  request: PlainRequest,
  fallback: () => Promise<PlainReply | undefined>,
): Promise<PlainReply> {
  const done = state.running.begin(request.client);
  const slots = await all([body].flat().map((slot) => read(state, slot, request)));
  const taken = slots.map(async (it) =>
    'error' in it ? undefined : state.registry.take(it.operation, it.variables),
  );
  // A matcher that throws is reported by the answer.
  const fits = await Promise.all(taken.map((it) => it.then(Boolean, () => true)));
  const isOurs = fits.includes(true) || slots.some((it) => 'error' in it && awaitsText(state, it));
  const reply = await (isOurs ? Promise.resolve(undefined) : fallback()).finally(done);
  if (reply) {
    for (const it of slots)
      state.persisted.unanswered.delete(String(persistedIdOf(it.body)).toLowerCase());
    return reply;
  }
  const outcomes = await Promise.all(
    slots.map(async (it, index) => settle(state, it, request, isArray(body), taken[index])),
  );
  return isArray(body) ? encodeBatch(outcomes, request) : encode(outcomes[0] as Outcome, request);
}

/** A part of a request that holds no operation to run. */
interface Unreadable {
  error: unknown;
  body: Dictionary;
}

/** Whether a mock may fit once the client has sent the text of its hash. */
const awaitsText = (state: MockState, { error, body }: Unreadable) =>
  error instanceof UnknownHash && mocksNamed(state, body.operationName, {}).length > 0;

function read(state: MockState, slot: unknown, request: PlainRequest) {
  return attempt<Incoming | Unreadable>(
    () => readOperation(slot, request, state.settings.limits, state.persisted),
    (error) => {
      const body = isObject(slot) ? slot : {};
      return withoutDocument(error, state, body, request) ?? { error, body };
    },
  );
}

function settle(
  state: MockState,
  slot: Incoming | Unreadable,
  request: PlainRequest,
  batched: boolean,
  taken?: Taken,
): MaybeAsync<Outcome> {
  if ('error' in slot) return turnAway(state, slot.error, request, slot.body);
  return answer(state, slot, batched, taken);
}

async function operate(state: MockState, body: unknown, request: PlainRequest, batched: boolean) {
  return andThen(read(state, body, request), (slot) => settle(state, slot, request, batched));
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
