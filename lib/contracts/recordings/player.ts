import type { Incoming } from '../../protocol/operation';
import { obtain } from '../../values/memo';
import type { Contract } from '../contract';
import type { Answer } from './answer';
import { type Catalogue, type Entry, type Question, selectsNoMore } from './catalogue';
import { narrowed } from './narrowed';
import type { Contracts } from './store';

/** Picks the recorded answer that is next for each request of one test. */
export class Player {
  /** A mutation has really run, so the last answer, or another query's, may not hold any more. */
  isOutdated = false;
  /** The answers that each question has had from a wider recording. */
  readonly borrowed = new Map<string, Answer[]>();
  readonly #catalogue: Catalogue;
  readonly #contracts: Contracts;
  readonly #asked = new Map<string, number>();
  /** How far into each entry's answers any question has got: now, and at the latest mutation. */
  readonly #reached = new Map<Entry, number>();
  readonly #reachedAtMutation = new Map<Entry, number>();

  constructor(catalogue: Catalogue, contracts: Contracts) {
    this.#catalogue = catalogue;
    this.#contracts = contracts;
  }

  noteMutation(): void {
    for (const [entry, count] of this.#reached) this.#reachedAtMutation.set(entry, count);
    this.#reached.clear();
  }

  /** Counts the question. Gives the answer, if the file has one, and its position among the question's. */
  next(
    call: Incoming,
    question: Question,
    verbatim?: Entry,
  ): { answer?: Answer; position: number } {
    const { entries, isOwn } = verbatim
      ? { entries: [verbatim], isOwn: true }
      : this.#find(call, question);
    const position = this.count(question.key);
    for (const entry of entries) {
      const isAlike = isOwn || selectsNoMore(entry, question);
      // Requests that differ only in a secret take turns. After a mutation, a query goes on from
      // where the others that this entry serves had got to.
      const turn = isAlike && entry.key !== question.key ? this.count(entry.key) : position;
      const at = Math.max(turn, this.#reachedAtMutation.get(entry) ?? 0);
      if (isAlike) this.#asked.set(entry.key, at + 1);
      const { contracts } = entry;
      if (this.isOutdated && !isOwn) break;
      if (this.isOutdated && at >= contracts.length) return { position: at };
      const { response } = contracts[Math.min(at, contracts.length - 1)] as Contract;
      const answer = isOwn ? response : narrowed(response, call, isAlike);
      if (!answer) continue;
      this.#reached.set(entry, Math.max(at + 1, this.#reached.get(entry) ?? 0));
      if (!isOwn) obtain(this.borrowed, question.key, () => []).push(answer);
      return { answer, position };
    }
    return { position };
  }

  /** Counts a question, and says how often it has been asked before. */
  count(key: string): number {
    const before = this.#asked.get(key) ?? 0;
    this.#asked.set(key, before + 1);
    return before;
  }

  #find({ operation, variables }: Incoming, question: Question) {
    const search = (wanted: Question) => {
      const own = this.#catalogue.entriesOf(this.#contracts).get(wanted.key);
      return {
        entries: own ? [own] : this.#catalogue.covering(this.#contracts, wanted),
        isOwn: !!own,
      };
    };
    const found = search(question);
    if (found.entries.length > 0) return found;
    // A file from toContracts(), or one written by hand, holds the values as they are.
    const asSent = this.#catalogue.question({
      query: operation.document.text,
      operationName: operation.name,
      variables,
    });
    return asSent && asSent.key !== question.key ? search(asSent) : found;
  }
}
