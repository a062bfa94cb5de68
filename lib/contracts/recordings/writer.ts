// Sends what is not recorded to the real service, and writes its answers to the store.
import { operationLabel } from '../../calls/graphql-recorder';
import { printWarning } from '../../messages/print-warning';
import { QueryMockError } from '../../messages/query-mock-error';
import type { Call, Source } from '../../mocks/recording';
import type { ServiceReply } from '../../protocol/plain-http/messages';
import { credentialsIn, secretOfCookie } from '../../secrets/credentials';
import { REDACTED } from '../../secrets/echoes';
import { parseJsonOrText } from '../../values/json';
import { memoize } from '../../values/memo';
import { blankedWarning } from '../blanked';
import type { Contract } from '../contract';
import { requestOf } from '../from-calls';
import type { Redaction, Token } from '../redact';
import { addAnswer, withoutSecrets } from './add-answer';
import { type Answer, answerFrom, bodyOf, isResult, withBody } from './answer';
import type { Catalogue, Question } from './catalogue';
import type { Player } from './player';
import type { Store } from './store';

/** Headers that differ from one request to the next. */
const volatile =
  /trace|baggage|request-id|correlation|idempotency|nonce|timestamp|^date$|^x-b3-|^b3$|^x-datadog-/;

/** The blanked paths that this process has printed for a store, which many tests may share. */
const printedOf = memoize<Store, Set<string>>(() => new Set());
/** Statuses that tell of the service's state, and not of the operation. */
const outages = new Set([408, 429, 502, 503, 504]);

/** A call, without its secrets. */
export interface Reading {
  redaction: Redaction;
  redacted: ReturnType<Redaction['request']>;
}

export class Writer {
  readonly #store: Store;
  readonly #catalogue: Catalogue;
  readonly #player: Player;
  readonly #tokens: Redaction['tokens'];
  /** The last write for each question, which the next waits for. */
  readonly #writing = new Map<string, Promise<unknown>>();
  /** The paths that this test has been warned of. */
  readonly #blanked = new Set<string>();

  /** `tokens` are those that have been kept out of the store so far. */
  constructor(store: Store, catalogue: Catalogue, player: Player, tokens: Redaction['tokens']) {
    this.#store = store;
    this.#catalogue = catalogue;
    this.#player = player;
    this.#tokens = tokens;
  }

  /** `position` is that of the answer among the question's. */
  sourceFor(
    call: Call,
    question: Question,
    position: number,
    { redaction, redacted }: Reading,
  ): Source {
    if (JSON.stringify([call.request.headers, call.variables]).includes(REDACTED)) {
      throw new QueryMockError(
        `The ${operationLabel(call.record)} is not recorded, and cannot be sent on: it holds "${REDACTED}" ` +
          "from a replayed reply, such as a login's token. Record this test anew, with QUERYMOCK_RECORD=all.",
      );
    }
    if (call.operation.kind === 'mutation') this.#player.isOutdated = true;
    const request = requestOf({ ...call.record, method: 'POST' }, redacted, redaction.secrets);
    request.headers = Object.fromEntries(
      Object.entries(request.headers ?? {})
        .filter(([name]) => !volatile.test(name))
        .sort(),
    );
    return (forward) => {
      const [asking, previous] = [forward(), this.#writing.get(question.key)];
      const kept = Promise.all([asking, previous]).then(([reply]) =>
        this.#save(
          call,
          request,
          reply,
          redaction,
          position,
          this.#player.borrowed.get(question.key),
        ),
      );
      this.#writing.set(
        question.key,
        kept.catch(() => previous),
      );
      return kept;
    };
  }

  async #save(
    call: Call,
    request: Contract['request'],
    reply: ServiceReply,
    redaction: Redaction,
    position: number,
    borrowed: readonly Answer[] = [],
  ) {
    const { status, headers, text } = reply;
    const parsed = parseJsonOrText(text);
    const isGraphQL = isResult(parsed);
    if (outages.has(status) || !(isGraphQL || status === 401 || status === 403)) {
      const what = isGraphQL ? `a ${status}` : `a ${status} that is not GraphQL`;
      call.state.warn(
        `The ${operationLabel(call.record)} got ${what} from the real service, which is not recorded.`,
      );
      return reply;
    }
    const tokens = this.#tokens;
    const cookies = [headers['set-cookie'] ?? []]
      .flat()
      .flatMap((it) => secretOfCookie(it.split(';', 1)[0] ?? ''));
    redaction.addCredentials(cookies).addTokens(tokens);
    const [answer, body] = [answerFrom(reply), redaction.response(parsed, call.operation)];

    const credentials = credentialsIn(call.request.headers, call.request.url.search);
    const found: Token[] = [...redaction.tokens, ...credentials.map((it) => [it] as const)];
    // A value that was only named like a secret is news again once it is used as one.
    const news = found.filter(([it, paths]) => !tokens.has(it) || (!paths && tokens.get(it)));
    await this.#store.update?.((all) => {
      for (const [secret, paths] of news) tokens.set(secret, paths);
      // Its own entry will outrank the wider one, so it takes over the answers that it had from there.
      let contracts = all;
      for (const [at, earlier] of borrowed.entries())
        contracts = addAnswer(contracts, { request, response: earlier }, at, this.#catalogue);
      return addAnswer(
        withoutSecrets(contracts, new Set(news.map(([secret]) => secret))),
        { request, response: withBody(answer, body) },
        position,
        this.#catalogue,
        (replaced) => withBody(answer, redaction.likeEarlier(body, bodyOf(replaced))),
      );
    });
    this.#warnOfBlanked(call, redaction);
    return reply;
  }

  /** Each test lists a path once, and only the first to meet it prints it. */
  #warnOfBlanked({ record, state }: Call, redaction: Redaction): void {
    const blanked = redaction.blanked().filter(({ path }) => !this.#blanked.has(path));
    if (blanked.length === 0) return;
    const printed = printedOf(this.#store);
    const fresh = blanked.filter(({ path }) => !printed.has(path));
    for (const { path } of blanked) for (const it of [this.#blanked, printed]) it.add(path);
    const subject = `Recording the ${operationLabel(record)} to ${this.#store.name}`;
    const remedy =
      'name it in the option "keep" and record with QUERYMOCK_RECORD=all, or give "querymock record" --keep PATH';
    state.warn(blankedWarning(subject, blanked, remedy), () => {
      if (fresh.length > 0) printWarning(blankedWarning(subject, fresh, remedy));
    });
  }
}
