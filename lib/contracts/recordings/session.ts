import { operationLabel } from '../../calls/graphql-recorder';
import { parseDocument } from '../../documents/parse';
import { textWithoutStreaming } from '../../documents/without-streaming';
import type { Call, Recording, Source } from '../../mocks/recording';
import { memoize } from '../../values/memo';
import { whyNoContract } from '../from-calls';
import type { Redaction } from '../redact';
import { replyFrom } from './answer';
import { type Catalogue, catalogueFor, type Question } from './catalogue';
import { fieldsGained, nearestRecording, redactionFor, shownCall } from './explain';
import type { RecordingOptions } from './options';
import { Player } from './player';
import type { Contracts, Store } from './store';
import { type Reading, Writer } from './writer';

const NONE: Contracts = [];

/** The tokens that this process has kept out of a store, and so must keep out of its later calls. */
const tokensOf = memoize<Store, Redaction['tokens']>(() => new Map());

/** One test's use of a store. It replays from the store as that was at its start. */
export class Session implements Recording {
  readonly #store: Store;
  readonly #options: Required<RecordingOptions>;
  readonly #catalogue: Catalogue;
  readonly #atStart: Contracts;
  readonly #existed: boolean;
  readonly #player: Player;
  #writer: Writer | undefined;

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
    let reading;
    const question = verbatim ?? (reading = this.#read(call)).question;
    if (call.operation.kind === 'mutation') this.#player.noteMutation();
    const { answer, position } =
      mode === 'all'
        ? { answer: undefined, position: this.#player.count(question.key) }
        : this.#player.next(call, question, verbatim);
    if (answer) return () => replyFrom(answer);
    if (mode === 'replay') return undefined;
    this.#writer ??= new Writer(this.#store, this.#catalogue, this.#player, tokensOf(this.#store));
    return this.#writer.sourceFor(call, question, position, reading ?? this.#read(call));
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

  #read(call: Call): Reading & { question: Question } {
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
}
