import { didYouMean } from '../messages/nearest';
import { show } from '../messages/show';
import { platform } from '../platform';
import { andThen, type MaybeAsync } from '../timing/maybe-async';
import { BoundedCache } from '../values/bounded-cache';
import { type Dictionary, isObject, read } from '../values/kinds';
import { Refusal } from './http';

/** Where Relay and its kin put the id of a persisted query. */
export const persistedIdKeys = ['documentId', 'doc_id', 'id'];

/** The reply that makes a client resend its query in full. */
export const notFound = {
  message: 'PersistedQueryNotFound',
  extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' },
};

/** The first half of the automatic handshake: not a mistake. */
export class UnknownHash extends Error {}

export class UnknownId extends Error {}

export class PersistedQueries {
  readonly #given: Readonly<Record<string, string>>;
  readonly #learned = new BoundedCache<string>({ entries: 10_000, characters: Infinity });

  constructor(given: Readonly<Record<string, string>> = {}) {
    this.#given = given;
  }

  /** The text that a body carries or refers to. */
  resolve(body: Dictionary): MaybeAsync<string> {
    const hash = hashOf(body);
    const { query } = body;
    if (typeof query === 'string' && query !== '') {
      return hash === undefined ? query : this.#learn(hash, query);
    }

    const id =
      hash ??
      persistedIdKeys
        .map((key) => body[key])
        .find(isId)
        ?.toString();
    if (id === undefined) {
      const keys = Object.keys(body).slice(0, 10);
      throw new Refusal(400, `The request has no "query". Its keys are ${show(keys)}.`);
    }
    const given = read(this.#given, id);
    if (typeof given === 'string') return given;
    return this.#learned.obtain(id, () => {
      if (hash !== undefined) throw new UnknownHash();
      const advice = didYouMean(id, Object.keys(this.#given));
      throw new UnknownId(
        `The persisted query ${show(id)} is unknown.${advice} ` +
          'Give its text in new QueryMock({ persistedQueries: { [id]: text } }).',
      );
    });
  }

  #learn(hash: string, query: string): MaybeAsync<string> {
    return andThen(platform.sha256(query), (real = hash.toLowerCase()) => {
      if (real === hash.toLowerCase()) return this.#learned.obtain(hash, () => query);
      const problem = 'The sha256Hash does not match the query.';
      throw new Refusal(400, `${problem} Hash the text that is sent.`);
    });
  }
}

const isId = (id: unknown): id is string | number =>
  typeof id === 'string' || typeof id === 'number';

function hashOf({ extensions }: Dictionary): string | undefined {
  const persisted = isObject(extensions) ? extensions.persistedQuery : undefined;
  const hash = isObject(persisted) ? persisted.sha256Hash : undefined;
  return typeof hash === 'string' ? hash : undefined;
}
