import { printOnce } from '../messages/print-warning';
import type { Settings } from '../mocks/options/settings';
import type { MockState } from '../mocks/state';
import { decode } from '../protocol/decode';
import { encode, encodeBatch } from '../protocol/encode';
import type { Endpoint } from '../protocol/endpoint';
import { preflightReply, withCors } from '../protocol/plain-http/cors';
import type { PlainReply, PlainRequest } from '../protocol/plain-http/messages';
import { isPromise } from '../timing/maybe-async';
import { isArray } from '../values/kinds';
import { handleWithFallback } from './fallback';
import { operate, report, refuse } from './operate';

const PLAIN_TEXT =
  'GraphQL was posted as "text/plain", which is the default of fetch. It is answered here, but many ' +
  'servers refuse it. If yours does, send the header "content-type: application/json".';

/** The core: from a plain request to a plain reply, with whichever state is current on arrival. */
export function createEndpoint(settings: Settings, current: () => MockState): Endpoint {
  return {
    limits: settings.limits,
    // Not a getter: V8 keeps those in old space, and with this one each test's whole state.
    untilCleanup: () => settings.untilCleanup,
    handle: (request) => handle(current(), request).then((reply) => withCors(reply, request)),
    operate: async (body, request) => operate(current(), body, request, false),
    report: (problem, request) => report(current(), problem, request),
    warn: (message, print) => current().warn(message, print),
  };
}

async function handle(state: MockState, request: PlainRequest): Promise<PlainReply> {
  if (request.method === 'OPTIONS') return (await request.fallback?.()) ?? preflightReply(request);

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
    return reply || encode(refuse(state, error, request), request);
  } finally {
    done();
  }
  if (request.fallback) return handleWithFallback(state, body, request, request.fallback);
  if (!isArray(body)) return encode(await operate(state, body, request, false), request);
  const outcomes = await Promise.all(body.map(async (slot) => operate(state, slot, request, true)));
  return encodeBatch(outcomes, request);
}
