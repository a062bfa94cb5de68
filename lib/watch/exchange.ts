// One request that another library handles, and what becomes of its operations.
import { arrive, noteCall, whyInvalid } from '../answer/answer-operation';
import { finish } from '../answer/finish';
import { complain, miss, type Reason } from '../answer/miss';
import { refusalOf } from '../answer/operate';
import { checkReply } from '../explain/fixtures/check-reply';
import { harmlessly } from '../messages/harmlessly';
import { QueryMockError } from '../messages/query-mock-error';
import { atHand } from '../mocks/finding';
import type { Responder } from '../mocks/mock';
import type { PendingOperation } from '../mocks/pending-operation';
import type { MockState } from '../mocks/state';
import { platform } from '../platform';
import type { Result } from '../protocol/outcome';
import { notFound } from '../protocol/persisted';
import { readBytes } from '../protocol/plain-http/body';
import type { PlainRequest } from '../protocol/plain-http/messages';
import { andThen, attempt, type MaybeAsync } from '../timing/maybe-async';
import { toText } from '../values/bytes';
import { parseJsonOrText } from '../values/json';
import { type Dictionary, isArray, isError, isObject } from '../values/kinds';
import { bodyOf, operationIn } from './read-operations';
import { type Later, Steps, toLater } from './steps';

interface Call {
  pending: PendingOperation;
  /** Its place in a batch. */
  index: number | undefined;
  responder?: Responder | undefined;
  result?: Result;
  /** The report has been told how it ended. */
  isOver?: boolean;
}

interface Unreadable {
  request: PlainRequest;
  body: Dictionary;
  error: Error;
}

type Explain = (pending: PendingOperation) => Reason;

/** Its steps take effect in their order, once the request has been read. */
export class Exchange {
  readonly #state: MockState;
  readonly #calls: Call[] = [];
  readonly #unreadable: Unreadable[] = [];
  readonly #steps = new Steps();
  #isRead = false;

  constructor(state: MockState, request: Later<PlainRequest | undefined>) {
    this.#state = state;
    this.#steps.add(request, (it) => it && this.#read(it));
    this.step(() => (this.#isRead = true));
  }

  /** `work` runs even if the request is REST. */
  step(work: () => MaybeAsync<unknown>): void {
    this.#steps.add(toLater(undefined), work);
  }

  /** False until the request has been read. */
  get isRest(): boolean {
    return this.#isRead && this.#calls.length + this.#unreadable.length === 0;
  }

  #read(request: PlainRequest): MaybeAsync<void> {
    const state = this.#state;
    return andThen(bodyOf(request, state), (whole) => {
      const isBatch = isArray(whole);
      [whole].flat().forEach((body: unknown, index) => {
        const operation = isObject(body) && operationIn(body, request, state);
        if (!operation) return;
        if (isError(operation))
          return void this.#unreadable.push({ request, body, error: operation });
        const variables = isObject(body.variables) ? body.variables : {};
        const pending = arrive(state, { request, body, operation, variables }, isBatch);
        this.#calls.push({ pending, index: isBatch ? index : undefined });
        platform.observer?.arrived(pending);
      });
    });
  }

  /** Makes calls of its operations. It may be told again, with a better responder. */
  takenBy(responderFor: (pending: PendingOperation) => Responder): void {
    this.step(() => {
      for (const call of this.#calls) {
        const isNew = !call.responder;
        call.responder = responderFor(call.pending);
        if (isNew) noteCall(call.pending, call.responder);
      }
    });
  }

  /** It is now certain that the library has answered. The body is nothing for a stream. */
  replied(status: number, body: Later<Uint8Array | string | undefined>, encoding?: string): void {
    this.step(() => {
      for (const { pending } of this.#calls) pending.record.status = status;
      this.#checkRequest();
    });
    this.#steps.add(body, (bytes) =>
      andThen(this.#decoded(bytes, encoding), (text) => {
        const whole = text === undefined ? undefined : parseJsonOrText(text);
        for (const call of this.#calls) this.#checkReply(call, status, whole, text);
      }),
    );
  }

  #decoded(body: Uint8Array | string | undefined, encoding = ''): MaybeAsync<string | undefined> {
    if (typeof body !== 'object') return body;
    const reply = { body, headers: { 'content-encoding': encoding } };
    // msw may have undone the encoding, and left the header.
    return andThen(
      attempt(
        () => readBytes(reply, Infinity),
        () => body,
      ),
      toText,
    );
  }

  #checkRequest(): void {
    const state = this.#state;
    for (const { pending } of this.#calls) {
      const invalid = pending.operation.document.text && whyInvalid(pending);
      if (invalid) complain(pending, invalid);
    }
    // The test has its reply, so this is no more than a doubt about its mock.
    for (const { request, body, error } of this.#unreadable.splice(0)) {
      const finding = refusalOf(error, request, body, 'was answered, but a server would refuse it');
      platform.observer?.found([atHand(finding)], { request, body });
      state.warnings.add(body, [atHand(finding)], state.modeFor());
    }
  }

  #checkReply(call: Call, status: number, whole: unknown, text: string | undefined): void {
    const { pending, index, responder } = call;
    if (!responder) return;
    const isPart = index !== undefined && isArray(whole);
    const body = isPart ? whole[index] : whole;
    if (body === undefined) {
      call.result = { kind: 'result', status, headers: {}, body: '{}' };
      return;
    }
    // It is the first half of a handshake, and the client sends the operation again.
    if (!('query' in pending.body) && text?.includes(notFound.message)) return this.#withdraw(call);
    call.result = finish(pending, responder, status, body, undefined, isPart ? undefined : text);
    if (status < 300 && pending.operation.document.text !== '')
      checkReply(pending, responder, body, undefined, call.result.body);
  }

  /** The client has its reply, or else the connection has failed. */
  end(): void {
    this.step(() => {
      for (const call of this.#calls) {
        if (!call.isOver) platform.observer?.answered(call.pending, call.result);
        call.isOver = true;
      }
      platform.observer?.cleared(this);
    });
  }

  /** It may have been made a call too early. */
  notTaken(): void {
    this.step(() => this.#calls.forEach((call) => this.#forget(call)));
  }

  /** A real server, or another library, has answered it. */
  wentElsewhere(): void {
    this.step(() => this.#withdrawAll());
  }

  #withdrawAll(): void {
    platform.observer?.cleared(this);
    for (const call of this.#calls.splice(0)) this.#withdraw(call);
    this.#unreadable.length = 0;
  }

  #forget(call: Call): void {
    if (call.responder) this.#state.log.remove(call.pending.record);
    call.responder = undefined;
  }

  #withdraw(call: Call): void {
    this.#forget(call);
    if (!call.isOver) platform.observer?.withdrawn(call.pending);
    call.isOver = true;
  }

  /** Tells only the report, which counts it as missed, or without `explain` as failed, unless it hears more. */
  mayFail(explain?: Explain): void {
    const { observer } = platform;
    if (!observer) return;
    this.step(() => {
      for (const { pending } of this.#calls)
        observer.suspected(this, { call: pending }, explain && whyMissed(pending, explain).finding);
      if (explain) for (const it of this.#unreadable) observer.suspected(this, it, unanswered(it));
    });
  }

  missed(explain: Explain, isAllowed = () => false): void {
    this.step(() => {
      if (isAllowed()) this.#withdrawAll();
      for (const { pending } of this.#calls.splice(0))
        miss(pending, () => whyMissed(pending, explain));
      for (const it of this.#unreadable.splice(0)) {
        const finding = unanswered(it);
        this.#state.complain(new QueryMockError(finding.message), finding, it);
      }
      platform.observer?.cleared(this);
    });
  }
}

function whyMissed(pending: PendingOperation, explain: Explain): Reason {
  const invalid = pending.operation.document.text && harmlessly(() => whyInvalid(pending));
  return invalid || explain(pending);
}

const unanswered = ({ error, request, body }: Unreadable) =>
  refusalOf(error, request, body, 'was not answered');
