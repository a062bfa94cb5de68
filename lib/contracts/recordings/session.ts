import { operationLabel } from '../../calls/graphql-recorder';
import { parseDocument } from '../../documents/parse';
import { textWithoutStreaming } from '../../documents/without-streaming';
import { printWarning } from '../../messages/print-warning';
import { QueryMockError } from '../../messages/query-mock-error';
import type { Call, Recording, Source } from '../../mocks/recording';
import type { ServiceReply } from '../../protocol/plain-http/messages';
import { parseJsonOrText } from '../../values/json';
import { memoize } from '../../values/memo';
import { blankedWarning } from '../blanked';
import type { Contract } from '../contract';
import { credentialsIn, secretOfCookie } from '../../secrets/credentials';
import { requestOf, whyNoContract } from '../from-calls';
import { REDACTED } from '../../secrets/echoes';
import type { Redaction, Token } from '../redact';
import { addAnswer, withoutSecrets } from './add-answer';
import { type Answer, answerFrom, bodyOf, isResult, replyFrom, withBody } from './answer';
import { type Catalogue, catalogueFor, type Question } from './catalogue';
import { fieldsGained, nearestRecording, redactionFor, shownCall } from './explain';
import type { RecordingOptions } from './options';
import { Player } from './player';
import type { Contracts, Store } from './store';

/** Headers that differ from one request to the next. */
const volatile =
  /trace|baggage|request-id|correlation|idempotency|nonce|timestamp|^date$|^x-b3-|^b3$|^x-datadog-/;

const NONE: Contracts = [];

/** The tokens that this process has kept out of a store, and so must keep out of its later calls. */
const tokensOf = memoize<Store, Redaction['tokens']>(() => new Map());
/** The blanked paths that this process has printed for a store, which many tests may share. */
const printedOf = memoize<Store, Set<string>>(() => new Set());
/** Statuses that tell of the service's state, and not of the operation. */
const outages = new Set([408, 429, 502, 503, 504]);

interface Reading {
  redaction: Redaction;
  redacted: ReturnType<Redaction['request']>;
  question: Question;
}

/** One test's use of a store. It replays from the store as that was at its start. */
export class Session implements Recording {
  readonly #store: Store;
  readonly #options: Required<RecordingOptions>;
  readonly #catalogue: Catalogue;
  readonly #atStart: Contracts;
  readonly #existed: boolean;
  readonly #player: Player;
  /** The last write for each question, which the next waits for. */
  readonly #writing = new Map<string, Promise<unknown>>();
  /** The paths that this test has been warned of. */
  readonly #blanked = new Set<string>();

  constructor(store: Store, options: Required<RecordingOptions>) {
    this.#store = store;
    this.#options = options;
    this.#catalogue = catalogueFor(options.ignoreVariables);
    const contracts = store.read();
    this.#atStart = contracts ?? NONE;
    this.#existed = contracts !== undefined;
    this.#player = new Player(this.#catalogue, this.#atStart);
  }

  get name(): string {
    return this.#store.name;
  }

  get mayForward(): boolean {
    return this.#options.mode !== 'replay';
  }

  anew(): Recording {
    return new Session(this.#store, this.#options);
  }

  sourceFor(call: Call): Source | undefined {
    const { mode } = this.#options;
    const obstacle = whyNoContract(call.record);
    if (obstacle) {
      if (mode === 'replay' || call.operation.kind === 'subscription') return undefined;
      call.state.warn(
        `The ${operationLabel(call.record)} is sent on, but ${obstacle} is not recorded. To replay, mock it.`,
      );
      return (forward) => forward();
    }

    const verbatim = mode === 'all' ? undefined : this.#catalogue.verbatim(this.#atStart, call);
    let reading: Reading | undefined;
    const question = verbatim ?? (reading = this.#read(call)).question;
    if (call.operation.kind === 'mutation') this.#player.noteMutation();
    const { answer, position } =
      mode === 'all'
        ? { answer: undefined, position: this.#player.count(question.key) }
        : this.#player.next(call, question, verbatim);
    if (answer) return () => replyFrom(answer);
    if (mode === 'replay') return undefined;

    if (JSON.stringify([call.request.headers, call.variables]).includes(REDACTED)) {
      throw new QueryMockError(
        `The ${operationLabel(call.record)} is not recorded, and cannot be sent on: it holds "${REDACTED}" ` +
          "from a replayed reply, such as a login's token. Record this test anew, with QUERYMOCK_RECORD=all.",
      );
    }
    if (call.operation.kind === 'mutation') this.#player.isOutdated = true;
    const { redaction, redacted } = reading ?? this.#read(call);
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

  fieldsGained(call: Call): string[] | undefined {
    if (whyNoContract(call.record)) return undefined;
    const { question } = this.#read(call);
    return fieldsGained(this.#catalogue.namesakes(this.#atStart, question), question);
  }

  explainMiss(call: Call, hidden: string) {
    const { name } = this.#store;
    const shown = shownCall(call, this.#redaction(call, hidden));
    const obstacle = whyNoContract(call.record);
    if (obstacle)
      return {
        headline: `${obstacle} is not recorded, so it needs a mock.`,
        details: [],
        ...shown,
      };

    const entries = this.#catalogue.entriesOf(this.#atStart).values();
    const how = this.#store.update
      ? 'To record it, run the test with QUERYMOCK_RECORD=missing, or the app through "querymock record".'
      : 'To record it, use the file with QUERYMOCK_RECORD=missing in Node, or run "querymock record".';
    return {
      headline: this.#existed
        ? `it is not recorded in ${name}.`
        : `the recording ${name} does not exist yet.`,
      details: [...nearestRecording(entries, this.#read(call).question), how],
      ...shown,
    };
  }

  #redaction(call: Call, marker?: string): Redaction {
    return redactionFor(call, this.#options, marker).addTokens(tokensOf(this.#store));
  }

  #read(call: Call): Reading {
    const { document, name: operationName } = call.operation;
    const redaction = this.#redaction(call);
    const redacted = redaction.request(
      parseDocument(textWithoutStreaming(document), Infinity),
      call.variables,
    );
    return {
      redaction,
      redacted,
      question: this.#catalogue.question({ ...redacted, operationName }) as Question,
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
    const tokens = tokensOf(this.#store);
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
