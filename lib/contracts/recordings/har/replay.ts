import { type Operation, withoutText } from '../../../documents/parse';
import { plural } from '../../../messages/show';
import { contentOf } from '../../../mocks/match/target';
import type { Call, Recording, Source } from '../../../mocks/recording';
import { platform } from '../../../platform';
import { persistedIdOf } from '../../../protocol/persisted';
import { type Dictionary, isArray, isBytes, isObject, read } from '../../../values/kinds';
import { memoize } from '../../../values/memo';
import { operationOfPayload } from '../../meaning';
import { replyFrom } from '../answer';
import { type Catalogue, catalogueFor, type Entry, type Question } from '../catalogue';
import { fieldsGained, nearestRecording, redactionFor, shownCall } from '../explain';
import type { RecordingOptions } from '../options';
import { Player } from '../player';
import { type Har, SAVE_WITH_BODIES } from './read';
import type { Payload } from './request';

/** One test's use of a HAR file. Its secrets are as they were sent, so they count in matching. */
export class HarReplay implements Recording {
  readonly mayForward = false;
  readonly #har: Har;
  readonly name: string;
  readonly #options: RecordingOptions;
  readonly #catalogue: Catalogue;
  readonly #player: Player;

  constructor(har: Har, name: string, options: RecordingOptions) {
    this.#har = har;
    this.name = name;
    this.#options = options;
    this.#catalogue = catalogueFor(options.ignoreVariables ?? []);
    this.#player = new Player(this.#catalogue, har.contracts);
  }

  anew(): Recording {
    return new HarReplay(this.#har, this.name, this.#options);
  }

  /** What the file lacks, as zero or one paragraphs. */
  gaps(): string[] {
    const { incomplete } = this.#har;
    const what = `${plural(incomplete, 'GraphQL request')} whose body or reply was not saved`;
    return incomplete > 0 ? [`Passed over in ${this.name}: ${what}. ${SAVE_WITH_BODIES}`] : [];
  }

  operationWithId(id: string): Operation | undefined {
    const payload = this.#har.byId.get(id);
    return payload && operationOf(payload);
  }

  sourceFor(given: Call): Source | undefined {
    if (given.operation.kind === 'subscription') return undefined;
    if (given.operation.kind === 'mutation') this.#player.noteMutation();
    const call = asSaved(given);
    const verbatim = this.#catalogue.verbatim(this.#har.contracts, call);
    const question = verbatim ?? this.#catalogue.question(this.#payloadOf(call));
    const answer = question && this.#player.next(call, question, verbatim).answer;
    return answer && (() => replyFrom(answer));
  }

  fieldsGained(call: Call): string[] | undefined {
    const question = this.#catalogue.question(this.#payloadOf(asSaved(call)));
    if (!question || call.operation.kind === 'subscription') return undefined;
    return fieldsGained(this.#catalogue.namesakes(this.#har.contracts, question), question);
  }

  explainMiss(call: Call, hidden: string) {
    const shown = shownCall(call, redactionFor(call, this.#options, hidden));
    if (call.operation.kind === 'subscription')
      return {
        headline: 'a subscription is not replayed, so it needs a mock.',
        details: [],
        ...shown,
      };

    const blanked = (payload: Payload) => {
      const redaction = redactionFor(call, this.#options);
      const redacted = redaction.request(operationOf(payload).document, payload.variables);
      return this.#catalogue.question({ ...payload, ...redacted }) as Question;
    };
    const sent = this.#payloadOf(asSaved(call));
    const nearest = nearestRecording(
      this.#catalogue.entriesOf(this.#har.contracts).values(),
      blanked(sent),
      ({ contracts }: Entry) => blanked(contracts[0]?.request.payload as Payload),
    );
    const how = 'A HAR file is only replayed. Capture it again with this request, or add a mock.';
    const details = [...nearest, ...this.gaps(), how];
    return { headline: `it is not recorded in ${this.name}.`, details, ...shown };
  }

  /** By its id where the file has no more than that, and otherwise by its text. */
  #payloadOf(call: Call): Payload {
    const { operation, variables, body } = call;
    const documentId = operation.document.text ? this.#idWithoutText(call) : persistedIdOf(body);
    const query = documentId === undefined ? operation.document.text : undefined;
    return { query, documentId, operationName: operation.name, variables };
  }

  /** An app may send ids in production, and the text in its tests. */
  #idWithoutText({ operation, body, state }: Call): string | undefined {
    const ids = idsWithoutText(this.#har);
    if (ids.size === 0) return undefined;
    const own = [persistedIdOf(body), platform.sha256(operation.document.text)];
    const isPersistedAs = (id: string) => {
      const persisted = operationOfPayload({ query: read(state.settings.persistedQueries, id) });
      return !!persisted && contentOf(persisted) === contentOf(operation);
    };
    return (
      own.find((id): id is string => typeof id === 'string' && ids.has(id)) ??
      [...ids].find(isPersistedAs)
    );
  }
}

const idsWithoutText = memoize(
  ({ byId }: Har) => new Set([...byId].flatMap(([id, { query }]) => (query ? [] : id))),
);

const operationOf = (payload: Payload): Operation =>
  operationOfPayload(payload) ?? withoutText(payload.operationName ?? '', 'query');

/** A HAR has null in place of each uploaded file. */
const asSaved = (call: Call): Call => ({
  ...call,
  variables: withoutFiles(call.variables) as Dictionary,
});

function withoutFiles(value: unknown): unknown {
  if (isArray(value)) return value.map(withoutFiles);
  if (!isObject(value)) return value;
  if (isBytes(value.content)) return null;
  return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, withoutFiles(it)]));
}
