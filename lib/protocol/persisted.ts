import { didYouMean } from '../messages/nearest';
import { show } from '../messages/show';
import { platform } from '../platform';
import { andThen, type MaybeAsync } from '../timing/maybe-async';
import { BoundedCache } from '../values/bounded-cache';
import { type Dictionary, isObject, read } from '../values/kinds';
import { Refusal } from './plain-http/messages';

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

const MOST_UNANSWERED = 20;

export class PersistedQueries {
  /** The hashes that got the not-found reply and no text since, each with what to say of it. */
  readonly unanswered = new Map<string, { name?: string; remedy: string; message: string }>();
  readonly #given: Readonly<Record<string, string>>;
  readonly #learned = new BoundedCache<string>({ entries: 10_000, characters: Infinity });

  constructor(given: Readonly<Record<string, string>>) {
    this.#given = given;
  }

  /** The text that a body carries or refers to. */
  resolve(body: Dictionary): MaybeAsync<string> {
    const hash = hashOf(body);
    const { query } = body;
    if (typeof query === 'string' && query !== '') {
      if (hash !== undefined) return this.#learn(hash, query);
      if (this.unanswered.size === 0) return query;
      // Some clients send the text again without its hash.
      return andThen(platform.sha256(query), (real = '') => {
        this.unanswered.delete(real);
        return query;
      });
    }

    const id = persistedIdOf(body);
    if (id === undefined) {
      const keys = Object.keys(body).slice(0, 10);
      throw new Refusal(400, `The request has no "query". Its keys are ${show(keys)}.`);
    }
    const given = read(this.#given, id);
    if (typeof given === 'string') return given;
    return this.#learned.obtain(id, () => {
      if (hash !== undefined) throw this.#askForText(hash, body.operationName);
      const advice = didYouMean(id, Object.keys(this.#given));
      throw new UnknownId(`The persisted query ${show(id)} is unknown.${advice} ${giveText('id')}`);
    });
  }

  #askForText(hash: string, name: unknown): UnknownHash {
    if (this.unanswered.size < MOST_UNANSWERED) {
      const what = typeof name === 'string' ? `The operation ${show(name)}` : 'An operation';
      const remedy = giveText('hash');
      const message =
        `${what} came as the hash ${show(hash)}, got PersistedQueryNotFound, and was never ` +
        `sent again in full, so no mock answered it. ${remedy}`;
      const named = typeof name === 'string' && { name };
      this.unanswered.set(hash.toLowerCase(), { ...named, remedy, message });
    }
    return new UnknownHash();
  }

  #learn(hash: string, query: string): MaybeAsync<string> {
    this.unanswered.delete(hash.toLowerCase());
    return andThen(platform.sha256(query), (real = hash.toLowerCase()) => {
      if (real === hash.toLowerCase()) return this.#learned.obtain(hash, () => query);
      const problem = 'The sha256Hash does not match the query.';
      throw new Refusal(400, `${problem} Hash the text that is sent.`);
    });
  }
}

const giveText = (key: string) =>
  `Give its text in new QueryMock({ persistedQueries: { [${key}]: text } }).`;

const isId = (id: unknown): id is string | number =>
  typeof id === 'string' || typeof id === 'number';

/** The hash or the id by which a body refers to its document. */
export function persistedIdOf(body: Dictionary): string | undefined {
  return (
    hashOf(body) ??
    persistedIdKeys
      .map((key) => body[key])
      .find(isId)
      ?.toString()
  );
}

function hashOf({ extensions }: Dictionary): string | undefined {
  const persisted = isObject(extensions) ? extensions.persistedQuery : undefined;
  const hash = isObject(persisted) ? persisted.sha256Hash : undefined;
  return typeof hash === 'string' ? hash : undefined;
}
