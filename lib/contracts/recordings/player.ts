import type { Incoming } from '../../protocol/operation';
import type { Dictionary } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { Contract } from '../contract';
import { type Catalogue, type Entry, type Question, selectsNoMore } from './catalogue';
import { type Answer, narrowed } from './replay';
import type { Contracts } from './store';

/** Picks the recorded answer that is next for each request of one test. */
export class Player {
  /** A mutation has really run, so the last answer, or another query's, may not hold any more. */
  isOutdated = false;
  /** The answers that each question has had from a wider recording. */
  readonly borrowed = new Map<string, Answer[]>();
  readonly #catalogue: Catalogue;
  readonly #contracts: Contracts;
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

  /** `position` is how often the question has been asked before. */
  answer(
    call: Incoming,
    question: Question,
    position: number,
    verbatim?: Entry,
  ): Answer | undefined {
    const { entries, isOwn } = verbatim
      ? { entries: [verbatim], isOwn: true }
      : this.#find(call, question);
    for (const entry of entries) {
      // After a mutation, a query goes on from where the others that this entry serves had got to.
      const floor = this.#reachedAtMutation.get(entry) ?? 0;
      const at = isOwn && position > 0 ? position : Math.max(position, floor);
      const { contracts } = entry;
      if (this.isOutdated && (at >= contracts.length || !isOwn)) return undefined;
      const contract = contracts[Math.min(at, contracts.length - 1)] as Contract;
      const answer =
        verbatim || (isOwn && asksAlike(contract, call))
          ? contract.response
          : narrowed(contract.response, call, selectsNoMore(entry, question));
      if (!answer) continue;
      this.#reached.set(entry, Math.max(at + 1, floor, this.#reached.get(entry) ?? 0));
      if (!isOwn) obtain(this.borrowed, question.key, () => []).push(answer);
      return answer;
    }
    return undefined;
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

/** Another text with fragments may have the same meaning, and yet have asked only some types for a field. */
function asksAlike({ request }: Contract, { operation }: Incoming): boolean {
  const { query } = Object(request.payload) as Dictionary;
  return typeof query !== 'string' || query === operation.document.text || !query.includes('...');
}
