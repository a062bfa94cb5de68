// Finds recordings by what they ask for.
import { textWithoutStreaming } from '../../documents/without-streaming';
import { without } from '../../mocks/match/variables';
import type { Incoming } from '../../protocol/operation';
import { canonical, parseJsonOrText } from '../../values/json';
import { type Dictionary, isObject, read } from '../../values/kinds';
import { memoize, obtain } from '../../values/memo';
import { type Contract, urlOf } from '../contract';
import { graphqlInSearch, meaningOf, operationOfPayload } from '../meaning';
import { REDACTED } from '../../secrets/echoes';
import type { Contracts } from './store';

/** What a request asks for. */
export interface Question {
  name: string;
  meaning: Dictionary;
  /** The meaning, with what is asked of each type apart. */
  byType: Dictionary;
  /** The same for the same meaning. */
  key: string;
}

/** A question, and its answers in order. */
export interface Entry extends Question {
  contracts: Contract[];
}

export class Catalogue {
  readonly #ignored: readonly string[][];

  constructor(ignoreVariables: readonly string[]) {
    this.#ignored = ignoreVariables.map((path) => path.split('.'));
  }

  question(payload: unknown): Question | undefined {
    const operation = operationOfPayload(payload);
    if (!operation) return this.#questionById(payload);
    const plain = {
      query: textWithoutStreaming(operation.document),
      operationName: operation.name,
      variables: without((payload as Dictionary).variables, this.#ignored),
    };
    const meaning = meaningOf(plain);
    const byType = plain.query.includes('...') ? meaningOf(plain, true) : meaning;
    return (
      meaning && byType && { name: operation.name ?? '', meaning, byType, key: canonical(byType) }
    );
  }

  /** For a persisted query whose text is unknown. The id stands where a root field would. */
  #questionById(payload: unknown): Question | undefined {
    const { documentId, operationName, variables } = Object(payload) as Dictionary;
    if (typeof documentId !== 'string' || !isObject(variables)) return undefined;
    const meaning = {
      persisted: { [documentId]: { $arguments: without(variables, this.#ignored) } },
    };
    const name = typeof operationName === 'string' ? operationName : '';
    return { name, meaning, byType: meaning, key: canonical(meaning) };
  }

  /** Nothing for a contract that is not GraphQL, which a file may hold too. */
  readonly questionOf = memoize((contract: Contract): Question | null => {
    const { payload } = contract.request;
    const sent = typeof payload === 'string' ? parseJsonOrText(payload) : payload;
    return this.question(sent ?? graphqlInSearch(urlOf(contract).search)) ?? null;
  });

  readonly entriesOf = memoize((contracts: Contracts) => {
    const entries = new Map<string, Entry>();
    for (const contract of contracts) {
      const question = this.questionOf(contract);
      if (question)
        obtain(entries, question.key, () => ({ ...question, contracts: [] })).contracts.push(
          contract,
        );
    }
    return entries;
  });

  readonly #byText = memoize((contracts: Contracts) => {
    const texts = new Map<string, Map<string, Entry>>();
    for (const entry of this.entriesOf(contracts).values()) {
      const { query, variables } = Object(entry.contracts[0]?.request.payload) as Dictionary;
      if (typeof query !== 'string') continue;
      obtain(texts, query, () => new Map()).set(canonical([entry.name, variables ?? {}]), entry);
    }
    return texts;
  });

  /** The usual case, which needs no working out: the request is just as it was recorded. */
  verbatim(contracts: Contracts, { operation, variables }: Incoming): Entry | undefined {
    return this.#byText(contracts)
      .get(operation.document.text)
      ?.get(canonical([operation.name ?? '', variables]));
  }

  /** By root field and its arguments; under '' if those hold a secret, which fits any value. */
  readonly #byRootField = memoize((contracts: Contracts) => {
    const lists = new Map<string, Entry[]>();
    for (const entry of this.entriesOf(contracts).values()) {
      const keys = rootKeys(entry.meaning).map((key) => (key.includes(REDACTED) ? '' : key));
      for (const key of new Set(keys)) obtain(lists, key, () => []).push(entry);
    }
    return lists;
  });

  /** The recordings of the question's name that have one of its root fields, with the same arguments. */
  namesakes(contracts: Contracts, { name, meaning }: Question): Entry[] {
    const lists = this.#byRootField(contracts);
    const entries = [...rootKeys(meaning), ''].flatMap((key) => lists.get(key) ?? []);
    return [...new Set(entries)].filter((entry) => entry.name === name);
  }

  /** The recordings that select all that the question asks for, the smallest first. */
  covering(contracts: Contracts, { meaning, byType }: Question): Entry[] {
    const lists = this.#byRootField(contracts);
    return [rootKeys(meaning)[0] ?? '', '']
      .flatMap((key) => lists.get(key) ?? [])
      .filter((entry) => covers([entry.byType], byType))
      .sort((one, other) => one.key.length - other.key.length);
  }
}

const catalogues = new Map<string, Catalogue>();

/** Shared, so that each test of a file does not index it again. */
export const catalogueFor = (ignoreVariables: readonly string[]): Catalogue =>
  obtain(catalogues, JSON.stringify(ignoreVariables), () => new Catalogue(ignoreVariables));

/** Of an entry that covers a question: whether they differ only in their secrets and type conditions. */
export function selectsNoMore(entry: Question, question: Question): boolean {
  const count = (tree: Dictionary): number =>
    fieldsIn(tree).reduce((sum, [, field]) => sum + 1 + count(field), 0);
  return count(entry.meaning) === count(question.meaning);
}

function rootKeys(meaning: Dictionary): string[] {
  return Object.values(meaning).flatMap((root) =>
    fieldsIn(root as Dictionary).map(([key, { $arguments }]) => key + canonical($arguments)),
  );
}

/** `recorded` are the places that select one field, for one type or another. */
function covers(recorded: readonly Dictionary[], wanted: Dictionary): boolean {
  const agreesOn = (key: string) => (it: Dictionary) => agrees(it[key], wanted[key]);
  const isSameField =
    recorded.every(agreesOn('$field')) &&
    recorded.every(agreesOn('$arguments')) &&
    recorded.some(agreesOn('$directives'));
  if (!isSameField) return false;
  const below = new Map<string, Dictionary[]>();
  for (const [key, field] of recorded.flatMap(fieldsIn)) obtain(below, key, () => []).push(field);
  return fieldsIn(wanted).every(([key, field]) => {
    // A condition on one side only may not narrow the type. Whether it did shows in the answer.
    const fits = ({ $on }: Dictionary) => !$on || !field.$on || $on === field.$on;
    return covers(below.get(key)?.filter(fits) ?? [], field);
  });
}

/** By response key, without the type. */
const fieldsIn = (tree: Dictionary) =>
  Object.entries(tree)
    .filter(([key]) => !key.startsWith('$'))
    .map(([key, field]) => [key.replace(/ .*/, ''), field as Dictionary] as const);

function agrees(recorded: unknown, wanted: unknown): boolean {
  if (typeof recorded === 'string' && recorded.includes(REDACTED))
    return typeof wanted === 'string';
  if (typeof recorded !== 'object' || typeof wanted !== 'object' || !recorded || !wanted)
    return recorded === wanted;
  const keys = new Set([...Object.keys(recorded), ...Object.keys(wanted)]);
  return [...keys].every((key) =>
    agrees(read(recorded as Dictionary, key), read(wanted as Dictionary, key)),
  );
}
