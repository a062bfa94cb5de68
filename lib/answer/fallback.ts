// A request that somebody else may answer, if no mock does.
import type { MockState } from '../mocks/state';
import { encode, encodeBatch } from '../protocol/encode';
import type { Outcome } from '../protocol/outcome';
import { persistedIdOf, UnknownHash } from '../protocol/persisted';
import type { PlainReply, PlainRequest } from '../protocol/plain-http/messages';
import { all } from '../timing/maybe-async';
import { isArray } from '../values/kinds';
import { read, settle, type Unreadable } from './operate';
import { mocksNamed } from './without-document';

/** The fallback gets a request only if no mock fits any of its operations. */
export async function handleWithFallback(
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

/** Whether a mock may fit once the client has sent the text of its hash. */
const awaitsText = (state: MockState, { error, body }: Unreadable) =>
  error instanceof UnknownHash && mocksNamed(state, body.operationName, {}).length > 0;
